// OpenCV's blurs and ours, at equal standard deviation, and the exact result to judge them by.
#pragma once

#include <functional>
#include <opencv2/core.hpp>
#include <string>
#include <vector>

namespace tools {

using BlurFunction = std::function<void(const cv::Mat& src, cv::Mat& dst)>;

struct Contender {
    std::string name;
    BlurFunction blur;
    int border = cv::BORDER_DEFAULT;  ///< the one that it applies
};

Contender dropIn(double sigma, cv::Size ksize = {}, double tolerance = -1);
Contender openCvGaussian(double sigma, cv::Size ksize = {});
/// GaussianBlur, boxFilter and, from OpenCV 4.7 on, stackBlur.
std::vector<Contender> openCvBlurs(double sigma);

/// A line that says so if this OpenCV has no stackBlur; else empty.
std::string stackBlurNotice();

/// OpenCV's kernel for the depth of `src`, applied in doubles.
cv::Mat exactBlur(const cv::Mat& src, double sigma, int border);

/// Of several runs, after one that is not counted.
double medianMilliseconds(const BlurFunction& blur, const cv::Mat& src, cv::Mat& dst);

}  // namespace tools
