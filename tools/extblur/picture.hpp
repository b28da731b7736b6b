// An image as a file holds it, and the ways to keep hidden colour out of a filter.
#pragma once

#include <functional>
#include <opencv2/core.hpp>

namespace extblur {

struct Picture {
    cv::Mat colour;  ///< grey or BGR, not multiplied by alpha
    cv::Mat alpha;   ///< of the same depth; empty if opaque
};

using Filter = std::function<cv::Mat(const cv::Mat&)>;

/// From an image whose last channel is alpha.
Picture splitAlpha(const cv::Mat& image);
/// The same where the colour is multiplied by alpha; the result has `depth`.
Picture fromPremultiplied(const cv::Mat& image, int depth);

/// Floats from 0 to 1: the colour times alpha, then alpha.
cv::Mat premultiplied(const Picture& picture);

/// Applies a blur in which each pixel counts as far as it is opaque.
Picture blurred(const Picture& picture, const Filter& blur);

/// The picture over white.
cv::Mat flattened(const Picture& picture);

}  // namespace extblur
