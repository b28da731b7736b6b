#pragma once

#include <opencv2/core.hpp>

#include "plan/planner.hpp"

namespace cv::extbinomial::detail {

/// Resolves ksize and the sigmas as cv::GaussianBlur does for images of `depth`. The sigmas have been
/// checked.
GaussianShapes resolveShapes(Size ksize, double sigmaX, double sigmaY, Depth depth);

}  // namespace cv::extbinomial::detail
