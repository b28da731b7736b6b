// A caller's pixels. A view owns nothing.
#pragma once

#include "core/base/array_view.hpp"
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

/// An image to blur, and its place in the whole image that the border surrounds. All of the whole image
/// must be readable at the same steps.
struct SourceView {
    ImageView image;
    Extent wholeSize = image.size;
    Index left = 0;
    Index top = 0;

    Region region() const { return {{left, left + image.size.width}, {top, top + image.size.height}}; }
    /// `view`, which has the image's size, in the whole image's coordinates.
    Plane place(const ImageView& view) const { return view.at(left, top); }
};

}  // namespace extb
