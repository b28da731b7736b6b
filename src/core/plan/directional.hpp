// An elliptical Gaussian as a few blurs whose taps all fall on pixels.
#pragma once

#include "core/base/recipe.hpp"

namespace extb {

/// `sigmaAlong` lies `angle` degrees from +x towards +y.
struct Ellipse {
    double sigmaAlong;
    double sigmaAcross;
    double angle;

    /// The standard deviation along one column of pixels. No detail down the image is finer.
    double sigmaOfColumn() const;
    /// About how many pixels of the border are filtered for an image of this size. The kernel is not folded.
    double borderPixels(Extent size) const;
};

/// Every `factor`-th row. Going there and back blurs down the image by `variance`.
struct CoarseRows {
    int factor = 1;
    double variance = 0;
};

struct LatticeBlur {
    Index columns;
    Index rows;       ///< not negative
    double variance;  ///< in steps of (columns, rows)
};

/// At most four blurs on `rows`, whose covariances add up to the ellipse's, less what `rows` give.
std::vector<LatticeBlur> latticeBlursOf(const Ellipse& ellipse, CoarseRows rows);

/// For Border::Renormalize it is the blur with a border of zeros, in real work, which is yet to be divided.
DirectionalRecipe planDirectional(const Ellipse& ellipse, Depth depth, Border border, Extent wholeSize);

/// A separable recipe without weights that reads every pixel which `recipe` may.
Recipe boundsOf(const DirectionalRecipe& recipe);

}  // namespace extb
