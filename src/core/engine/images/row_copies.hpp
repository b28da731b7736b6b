#pragma once

#include <cstring>

#include "core/engine/images/image.hpp"
#include "core/engine/scratch.hpp"

namespace extb {

/// Copies of some columns of the latest `capacity` source rows.
class RowCopies {
public:
    RowCopies(Scratch& scratch, Span columns, Index pixelBytes, Index capacity)
        : columns_(columns),
          pixelBytes_(pixelBytes),
          rowBytes_(columns.size() * pixelBytes),
          step_(rowBytes_ < kMaxVectorBytes ? rowBytes_ : roundUp(rowBytes_, kMaxVectorBytes)),
          capacity_(capacity),
          memory_(scratch.reserve(capacity * step_)) {}

    Index capacity() const { return capacity_; }
    Byte* at(Index x, Index y) const {
        EXTB_ASSERT(columns_.contains(x) && y >= 0);
        return memory_.data() + y % capacity_ * step_ + (x - columns_.begin) * pixelBytes_;
    }

    void keep(const Plane& source, Span rows) const {
        for (Index y = std::max(rows.begin, rows.end - capacity_); y < rows.end; ++y) {
            std::memcpy(at(columns_.begin, y), source.at(columns_.begin, y),
                        static_cast<std::size_t>(rowBytes_));
        }
    }

private:
    Span columns_;
    Index pixelBytes_;
    Index rowBytes_;
    Index step_;
    Index capacity_;
    Scratch::Buffer memory_;
};

}  // namespace extb
