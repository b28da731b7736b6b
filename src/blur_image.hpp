#pragma once

#include "source.hpp"

namespace cv::extbinomial::detail {

/// Blurs `source` into `dst`; with `sharpen`, writes the sharpened source instead.
void blurImage(Source& source, const Recipe& recipe, OutputArray dst,
               const SharpenAmounts* sharpen = nullptr);

}  // namespace cv::extbinomial::detail
