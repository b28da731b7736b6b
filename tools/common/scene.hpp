#pragma once

#include <opencv2/core.hpp>

namespace tools {

/// A CV_8UC3 landscape with gradients, sharp edges, fine stripes and grain. It is the same on every run.
cv::Mat drawScene(cv::Size size);

}  // namespace tools
