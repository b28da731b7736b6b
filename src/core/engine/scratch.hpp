#pragma once

#include <memory>
#include <vector>

#include "core/base/geometry.hpp"
#include "core/kernels/kernel_set.hpp"

namespace extb {

/// All of a call's buffers, in one allocation. Stages reserve theirs while they are built, and `allocate`
/// follows once. So nothing can fail after the first pixel is written, and malloc keeps the one allocation
/// for the next frame, where it would hand many smaller ones back to the system.
class Scratch {
public:
    class Buffer {
    public:
        Buffer() = default;
        Buffer(const Scratch& owner, Index offset, Index bytes)
            : owner_(&owner), offset_(offset), bytes_(bytes) {}
        /// Aligned for any vector, and not initialised.
        Byte* data() const {
            EXTB_ASSERT(owner_ != nullptr && owner_->base_ != nullptr);
            return owner_->base_ + offset_;
        }
        bool holds(Index bytes) const { return bytes <= bytes_; }

    private:
        const Scratch* owner_ = nullptr;
        Index offset_ = 0;
        Index bytes_ = 0;
    };

    Scratch() = default;
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    Buffer reserve(Index bytes);
    /// Buffers reserved after `rewind(mark())` share memory with those reserved in between.
    Index mark() const { return size_; }
    void rewind(Index mark);
    void allocate();

private:
    Index next_ = 0;
    Index size_ = 0;
    std::vector<Span> guards_;
    std::unique_ptr<Byte[]> memory_;
    Byte* base_ = nullptr;
};

}  // namespace extb
