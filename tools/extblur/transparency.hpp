// The ways to keep hidden colour out of a filter.
#pragma once

#include <functional>

#include "extblur/picture.hpp"

namespace extblur {

using Filter = std::function<cv::Mat(const cv::Mat&)>;

/// With 0 for black and 1 for white, in floats, or in doubles if it has those.
cv::Mat toReal(const cv::Mat& image);
/// Back again, clipped.
cv::Mat fromReal(const cv::Mat& image, int depth);

/// In real numbers: the bands times alpha, then alpha.
cv::Mat weightedByAlpha(const Picture& picture);

/// The same picture, with its bands multiplied by alpha or not.
Picture withPremultiplied(const Picture& picture, bool isPremultiplied);

/// Applies a blur in which each pixel counts as far as it is opaque.
Picture blurred(const Picture& picture, const Filter& blur);

/// The picture over white.
Picture flattened(const Picture& picture);

}  // namespace extblur
