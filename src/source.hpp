#pragma once

#include <opencv2/core.hpp>

#include "engine/image.hpp"
#include "engine/recipe.hpp"

namespace cv::extbinomial::detail {

/// The rows of `mat`, whose first pixel is at (`left`, `top`) in the whole image.
Plane planeOf(const Mat& mat, Index left, Index top);

bool shareMemory(const Mat& a, const Mat& b);

/// A caller's image, checked, and its place in the whole image that the border surrounds.
class Source {
public:
    Source(InputArray src, int borderType);

    int type() const { return mat_.type(); }
    int channels() const { return mat_.channels(); }
    Depth depth() const { return depth_; }
    Border border() const { return border_; }
    Size wholeSize() const { return wholeSize_; }
    const Region& region() const { return region_; }
    const Plane& plane() const { return plane_; }

    /// Allocates `dst` with the source's size.
    Mat createOutput(OutputArray dst, int type) const;
    /// `output` as a plane in the whole image's coordinates.
    Plane place(const Mat& output) const {
        return planeOf(output, region_.columns.begin, region_.rows.begin);
    }

    /// Whether each pixel of `output` is the source's own.
    bool isSameAs(const Mat& output) const;
    /// Switches to a copy of the pixels that `recipe` reads for `region`, if `output` might overwrite them.
    void detachFrom(const Mat& output, const Recipe& recipe, Region region);

private:
    UMat owner_;  ///< outlives its mapping, even if the caller's UMat is also an output of another type
    Mat mat_;
    Mat copy_;
    Depth depth_;
    Border border_;
    Size wholeSize_;
    Region region_;
    Plane plane_;
};

}  // namespace cv::extbinomial::detail
