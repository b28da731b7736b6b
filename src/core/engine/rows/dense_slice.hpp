#pragma once

#include "core/engine/rows/strided_copy.hpp"
#include "core/engine/scratch.hpp"

namespace extb {

/// One slice at a time, with its samples side by side: where they lie, or else in a copy.
class DenseSlice {
public:
    /// `wanted` is the layout's own depth, or a real one.
    DenseSlice(Scratch& scratch, RowLayout layout, Depth wanted);

    /// The slice whose first sample is `first`. It is good until the next call.
    const Byte* of(const Byte* first) const { return needsCopy_ ? copyOf(first) : first; }

private:
    const Byte* copyOf(const Byte* first) const;

    RowLayout layout_;
    Depth wanted_;
    bool needsCopy_;
    Scratch::Buffer copy_;
    mutable const Byte* copied_ = nullptr;
};

}  // namespace extb
