// Where a pipeline's source pixels are.
#pragma once

#include "core/base/geometry.hpp"

namespace extb {

/// The rows of the whole source image, as far as they are still or already to be had.
class Image {
public:
    Image() = default;
    Image(const Image&) = delete;
    Image& operator=(const Image&) = delete;
    virtual ~Image() = default;

    /// The address of the pixel at column `x` of row `y`. The row goes on from there.
    virtual const Byte* at(Index x, Index y) const = 0;
};

/// Rows of pixels in memory. `corner` is the pixel at (`left`, `top`).
struct Plane {
    Byte* corner = nullptr;
    Index step = 0;
    Index pixelBytes = 0;
    Index left = 0;
    Index top = 0;

    Byte* at(Index x, Index y) const { return corner + (y - top) * step + (x - left) * pixelBytes; }
};

class PlaneImage final : public Image {
public:
    explicit PlaneImage(Plane plane) : plane_(plane) {}
    const Byte* at(Index x, Index y) const override { return plane_.at(x, y); }

private:
    Plane plane_;
};

/// Rows that are read where they lie, from their first column on, and then the next such rows.
class MovingImage final : public Image {
public:
    MovingImage(Index step, Index top) : step_(step), top_(top) {}

    void moveTo(const Byte* corner) { corner_ = corner; }
    const Byte* at(Index /*x*/, Index y) const override { return corner_ + (y - top_) * step_; }

private:
    const Byte* corner_ = nullptr;
    Index step_;
    Index top_;
};

}  // namespace extb
