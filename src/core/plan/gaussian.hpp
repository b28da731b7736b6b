// OpenCV's Gaussian kernel. cv::getGaussianKernel gives the same, but in software floating point, which
// takes longer than blurring a small image does.
#pragma once

#include "core/base/recipe.hpp"

namespace extb {

/// An odd size, and a sigma that is 0 where OpenCV would derive it from the size.
struct GaussianShape {
    int size = 1;
    double sigma = 0;
    int order = 0;  ///< of the derivative

    bool isTabulated() const { return order == 0 && (size == 1 || (sigma <= 0 && size <= 9)); }
    double nominalSigma() const { return sigma > 0 ? sigma : 0.15 * size + 0.35; }
    bool operator==(const GaussianShape& other) const {
        return size == other.size && sigma == other.sigma && order == other.order;
    }
};

/// The curve that a kernel is sampled from.
struct Bell {
    double sigma;
    int order = 0;
};

/// The probabilists' polynomial. Times the Gaussian, it is the mirror image of that derivative of it.
double hermite(int order, double x);

/// The size that OpenCV derives from a sigma above 0.
int automaticSize(double sigma, Depth depth);

/// Without the outer taps that underflow to zero. A derivative is that of the kernel of sum 1, as in scipy.
Fir gaussianKernel(GaussianShape shape);

/// The sum of the taps' absolute values.
double magnitudeOf(const Fir& kernel);
/// Of a blur.
double varianceOf(const Fir& kernel);

/// Rounds the taps to multiples of 2^-bits as OpenCV's 8-bit and 16-bit blurs do: from the outside in, each
/// passing its rounding error on to the next, and the middle tap gets what is left of the sum.
void roundAsOpenCv(Fir& kernel, int bits);

}  // namespace extb
