// Between rows whose samples lie at any strides and dense rows, which are all that the kernels take.
#pragma once

#include <cstdlib>

#include "core/base/strided.hpp"
#include "core/kernels/kernel_set.hpp"

namespace extb {

/// Rows that are best copied at once: where they interleave, that uses a whole cache line of floats.
constexpr Index kStridedRows = 16;

/// How the samples of one row lie, from its first one on.
struct RowLayout {
    RowLayout(const StridedAxes& rowAxes, Depth samples);

    /// Whether each sample is in another cache line.
    bool isSparse() const { return std::abs(axes.back().stride) >= kCacheLineBytes; }

    StridedAxes axes;
    Depth depth;
};

/// Also converts to `work`.
void gatherRows(const Byte* const* from, const RowLayout& layout, Byte* const* to, Index rows, WorkType work);
/// These two keep the depth.
void gatherRows(const Byte* const* from, const RowLayout& layout, Byte* const* to, Index rows);
void scatterRows(const Byte* const* from, Byte* const* to, const RowLayout& layout, Index rows);

}  // namespace extb
