#pragma once

#include "core/base/depths.hpp"
#include "core/base/geometry.hpp"
#include "core/base/strided.hpp"

namespace extb {

/// A caller's samples along any number of axes, aligned as their type needs, and their place in a whole
/// array.
struct ArrayView {
    Byte* data = nullptr;  ///< the first sample
    Depth depth = Depth::U8;
    StridedAxes axes;
    std::vector<Index> corner = std::vector<Index>(axes.size());  ///< the first sample's position

    Span span(std::size_t axis) const { return {corner[axis], corner[axis] + axes[axis].count}; }

    /// The part that has these positions along `axis`.
    void crop(std::size_t axis, Span positions) {
        data += (positions.begin - corner[axis]) * axes[axis].stride;
        corner[axis] = positions.begin;
        axes[axis].count = positions.size();
    }

    /// The same positions, without gaps in other memory.
    ArrayView denseIn(Byte* memory, Depth itsDepth) const {
        return {memory, itsDepth, denseLike(axes, sampleBytes(itsDepth)), corner};
    }

    /// The first sample of a slice along the first axis.
    Byte* sliceAt(Index position) const { return data + (position - corner[0]) * axes[0].stride; }
    /// The axes of one such slice.
    StridedAxes slice() const { return {axes.begin() + 1, axes.end()}; }
};

}  // namespace extb
