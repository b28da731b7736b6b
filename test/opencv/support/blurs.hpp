// The library's blurs behind one face, each with its reference and its promised error.
#pragma once

#include <functional>
#include <opencv2/extbinomial.hpp>
#include <string>

#include "support/reference.hpp"

namespace support {

namespace eb = cv::extbinomial;

constexpr int kDepths[] = {CV_8U, CV_16U, CV_16S, CV_32F, CV_64F};
constexpr int kBorders[] = {cv::BORDER_CONSTANT,    cv::BORDER_REPLICATE, cv::BORDER_REFLECT,
                            cv::BORDER_REFLECT_101, cv::BORDER_WRAP,      eb::BORDER_RENORMALIZE};

struct Blur {
    std::string name;
    int borderType = cv::BORDER_DEFAULT;
    cv::Ptr<eb::ExtBinomialFilter> filter;  ///< null for a call of GaussianBlur
    std::function<void(cv::InputArray, cv::OutputArray)> apply;
    std::function<Kernels(int depth)> kernels;
    /// The promised error before the result is rounded to its depth, as a share of the image's range.
    std::function<double(int depth)> share;

    cv::Mat operator()(const cv::Mat& src) const;
    cv::Mat reference(const cv::Mat& src) const { return convolve(src, kernels(src.depth()), borderType); }
};

Blur dropIn(cv::Size ksize, double sigmaX, double sigmaY = 0, int borderType = cv::BORDER_DEFAULT,
            int hint = eb::HINT_DEFAULT);
Blur filterOf(double sigmaX, double sigmaY, int degree, int borderType = cv::BORDER_DEFAULT);
Blur gaussianFilter(cv::Size ksize, double sigmaX, double sigmaY, int borderType, double tolerance);
Blur filterWithStep(cv::Size step, int degree, int borderType = cv::BORDER_DEFAULT);

/// DEGREE_AUTO and every degree.
std::vector<Blur> everyDegree(double sigma, int borderType = cv::BORDER_DEFAULT);

/// Feeds `src` to a stream in pieces whose heights `nextPiece` gives, and joins what comes out.
cv::Mat streamed(const eb::ExtBinomialFilter& filter, const cv::Mat& src,
                 const std::function<int()>& nextPiece);

}  // namespace support
