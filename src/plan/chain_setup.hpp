#pragma once

#include "plan/boxes.hpp"

namespace cv::extbinomial::detail {

/// The chain of `boxes` for one axis: running sums where integers are exact enough, else block sums.
/// Only the first box may have fractional ends.
Chain chainOf(const std::vector<Box>& boxes, Depth depth, Lanes lanes, Border border);

}  // namespace cv::extbinomial::detail
