// The right answers, computed naively in doubles. Nothing here calls the library.
#pragma once

#include <opencv2/core.hpp>
#include <vector>

namespace support {

/// Anchored at size / 2.
using Kernel = std::vector<double>;

struct Kernels {
    Kernel x;
    Kernel y;
};

/// What cv::GaussianBlur applies to images of `depth`.
Kernels gaussianKernels(cv::Size ksize, double sigmaX, double sigmaY, int depth);
/// w(degree, step), not scaled.
Kernel binomialWeights(int degree, int step);
/// The kernel of ExtBinomialFilter::create, from its description in docs/how-it-works.md.
Kernel chainKernel(double sigma, int degree);
Kernel normalised(Kernel kernel);
double standardDeviation(const Kernel& kernel);

/// The CV_64F blur of `src`, and of `extra` pixels around it. A submatrix reads its parent, unless isolated.
cv::Mat convolve(const cv::Mat& src, const Kernels& kernels, int borderType, int extra = 0);

struct Gradient {
    cv::Mat dx;
    cv::Mat dy;
    cv::Mat magnitude;
};

Gradient gradientOf(const cv::Mat& src, const Kernel& kernel, int borderType);

/// Not saturated.
cv::Mat sharpened(const cv::Mat& src, const cv::Mat& blurred, double blurAmount, double sharpenAmount,
                  double threshold);

}  // namespace support
