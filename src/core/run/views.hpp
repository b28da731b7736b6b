// A caller's pixels. A view owns nothing.
#pragma once

#include "core/base/depths.hpp"
#include "core/base/strided.hpp"
#include "core/engine/images/image.hpp"

namespace extb {

/// Rows of pixels, each pixel `channels` samples side by side, aligned as their type needs.
struct ImageView {
    Byte* data = nullptr;  ///< the first row's first sample
    Index step = 0;  ///< bytes from one row to the next; in a source it may be zero, and in any negative
    Extent size;
    int channels = 1;
    Depth depth = Depth::U8;

    Index pixelBytes() const { return channels * sampleBytes(depth); }
    /// As a part of a larger image, in which its first pixel is at (`left`, `top`).
    Plane at(Index left, Index top) const { return {data, step, pixelBytes(), left, top}; }
};

/// An image to blur, and its place in the whole image that the border surrounds. Pixels of the whole image
/// that are within the blur's reach must be readable at the same steps.
struct SourceView {
    ImageView image;
    Extent wholeSize = image.size;
    Index left = 0;
    Index top = 0;

    Region region() const { return {{left, left + image.size.width}, {top, top + image.size.height}}; }
    /// `view`, which has the image's size, in the whole image's coordinates.
    Plane place(const ImageView& view) const { return view.at(left, top); }
};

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

    /// The part that has the positions of `other`.
    ArrayView croppedTo(const ArrayView& other) const {
        ArrayView part = *this;
        for (std::size_t axis = 0; axis < axes.size(); ++axis) part.crop(axis, other.span(axis));
        return part;
    }

    /// The same positions, without gaps in other memory.
    ArrayView denseIn(Byte* memory, Depth itsDepth) const {
        ArrayView dense{memory, itsDepth, axes, corner};
        Index stride = sampleBytes(itsDepth);
        for (auto axis = dense.axes.rbegin(); axis != dense.axes.rend(); ++axis) {
            axis->stride = stride;
            stride *= axis->count;
        }
        return dense;
    }

    /// The axes of one slice along the first axis.
    StridedAxes slice() const { return {axes.begin() + 1, axes.end()}; }
};

}  // namespace extb
