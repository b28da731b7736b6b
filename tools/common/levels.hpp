// What a depth's values mean.
#pragma once

#include <opencv2/core.hpp>
#include <optional>

namespace tools {

/// Black and white are 0 and 1 for floats.
double blackOf(int depth);
double whiteOf(int depth);

struct Levels {
    double black = 0;
    double white = 1;

    /// Widens them to take in an image's finite floats.
    void include(const cv::Mat& image);
};

/// Maps black to black and white to white. For an integer depth, floats are scaled from `levels`; by default
/// those are 0 and 1, or the image's own range if that is wider.
cv::Mat toDepth(const cv::Mat& image, int depth, const std::optional<Levels>& levels = {});

}  // namespace tools
