#pragma once

#include <opencv2/core.hpp>

#include "core/run/arguments.hpp"

namespace cv::extbinomial::detail {

/// GaussianBlur, for any way to read its hint. `promiseOf` may refuse, as the core's checks do.
void blurAsPromised(InputArray src, OutputArray dst, Size ksize, double sigmaX, double sigmaY, int borderType,
                    int hint, extb::Promise (*promiseOf)(int hint));

}  // namespace cv::extbinomial::detail
