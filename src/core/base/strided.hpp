// Samples in memory, along any number of axes.
#pragma once

#include <vector>

#include "core/base/formats.hpp"

namespace extb {

struct StridedAxis {
    Index count;
    Index stride;  ///< in bytes; it may be zero or negative
};

/// Outermost first.
using StridedAxes = std::vector<StridedAxis>;

inline Index countOf(const StridedAxes& axes) {
    Index count = 1;
    for (const StridedAxis axis : axes) count *= axis.count;
    return count;
}

/// The same samples in the same order on as few axes as can be, and at least one.
inline StridedAxes merged(const StridedAxes& axes, Index sampleBytes) {
    StridedAxes fewer;
    fewer.reserve(axes.size());
    for (const StridedAxis axis : axes) {
        if (axis.count == 1) continue;
        if (!fewer.empty() && fewer.back().stride == axis.count * axis.stride) {
            fewer.back() = {fewer.back().count * axis.count, axis.stride};
        } else {
            fewer.push_back(axis);
        }
    }
    if (fewer.empty()) fewer.push_back({1, sampleBytes});
    return fewer;
}

/// The same counts, with each sample following the one before.
inline StridedAxes denseLike(StridedAxes axes, Index sampleBytes) {
    for (auto axis = axes.rbegin(); axis != axes.rend(); ++axis) {
        axis->stride = sampleBytes;
        sampleBytes *= axis->count;
    }
    return axes;
}

/// Whether each sample follows the one before.
inline bool isDense(const StridedAxes& axes, Index sampleBytes) {
    for (auto axis = axes.rbegin(); axis != axes.rend(); sampleBytes *= axis++->count) {
        if (axis->count != 1 && axis->stride != sampleBytes) return false;
    }
    return true;
}

}  // namespace extb
