// What a depth's values mean.
#pragma once

#include <opencv2/core.hpp>

namespace tools {

/// Black and white are 0 and 1 for floats.
double blackOf(int depth);
double whiteOf(int depth);

/// Maps black to black and white to white. Floats outside 0 to 1 are scaled to fit an integer depth, not
/// clipped.
cv::Mat toDepth(const cv::Mat& image, int depth);

}  // namespace tools
