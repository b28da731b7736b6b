#pragma once

#include "engine/image.hpp"
#include "engine/recipe.hpp"
#include "engine/row_buffer.hpp"

namespace cv::extbinomial::detail {

/// The gradient of a region's blur.
///
/// A chain's last sum but one is the step from one output to the next, and lies half a pixel off centre.
/// The mean of two such steps is centred, and is half the difference of the outputs on either side. Taking
/// it from the outputs lets one blur serve both directions.
class GradientRows {
public:
    GradientRows(const Workshop& shop, const Recipe& recipe, const Image& source, Region region);

    /// The blurred pixels that the gradient of `region` needs.
    static Region blurredFor(Region region, const Recipe& recipe);

    void writeSlopes(const Plane& dx, const Plane& dy);
    void writeLengths(const Plane& target);

private:
    Neighbours neighbours(Index y);
    void extendLinearly(Byte* row) const;

    const Workshop& shop_;
    Region region_;
    RowBuffer blurred_;
    Scratch::Block squares_;
};

}  // namespace cv::extbinomial::detail
