#pragma once

#include <opencv2/core.hpp>

#include "core/run/settings.hpp"

namespace cv::extbinomial::detail {

/// GaussianBlur by any name. It throws the core's errors.
void blurAsCalled(InputArray src, OutputArray dst, const extb::GaussianCall& call);

}  // namespace cv::extbinomial::detail
