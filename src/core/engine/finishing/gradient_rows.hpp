#pragma once

#include <optional>

#include "core/base/recipe.hpp"
#include "core/engine/images/image.hpp"
#include "core/engine/rows/row_buffer.hpp"

namespace extb {

/// The gradient of a region's blur: half the difference of the blurred pixels on either side. One blur serves
/// both directions, and only three of its rows are held.
class GradientRows {
public:
    GradientRows(const StageContext& context, const Recipe& recipe, const Image& source, Region region);

    /// The blurred pixels that the gradient of `region` needs.
    static Region blurredFor(Region region, const Recipe& recipe);

    /// Either may be left out.
    void writeSlopes(const std::optional<Plane>& dx, const std::optional<Plane>& dy);
    void writeLengths(const Plane& target);

private:
    Neighbours neighbours(Index y);
    void extendLinearly(Byte* row) const;

    const StageContext& context_;
    Region region_;
    RowBuffer blurred_;
    Scratch::Buffer squares_;
};

}  // namespace extb
