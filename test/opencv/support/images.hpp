// Test images. All use the full range of their depth; for floats that is 0 to 1.
#pragma once

#include <functional>
#include <opencv2/core.hpp>
#include <string>
#include <vector>

namespace support {

double blackOf(int depth);
double whiteOf(int depth);

cv::Mat noise(cv::Size size, int type, std::uint64_t seed = 1);
cv::Mat flat(cv::Size size, int type, double value);
/// Black and white in every channel.
cv::Mat pattern(cv::Size size, int type, const std::function<bool(int x, int y)>& isWhite);

struct NamedImage {
    std::string name;
    cv::Mat image;
};

/// Noise, an edge, a corner, impulses, and stripes and checkerboards with periods from 2 pixels to several
/// sigma.
std::vector<NamedImage> hardImages(cv::Size size, int type, double sigma);

}  // namespace support
