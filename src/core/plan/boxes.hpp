// The chain's kernel: boxes convolved with each other.
#pragma once

#include <vector>

#include "core/base/recipe.hpp"

namespace extb {

/// `taps` weights of 1, but for the first and the last, which weigh `endWeight`, in (0, 1].
struct Box {
    int taps = 2;
    double endWeight = 1;

    double sum() const { return taps - 2 + 2 * endWeight; }
    bool operator==(const Box& other) const { return taps == other.taps && endWeight == other.endWeight; }
};

double sigmaOfStep(double step, int degree);
double stepOfSigma(double sigma, int degree);

/// `degree` centred boxes whose variances add up to sigma squared; fewer where a box would be one tap.
/// Once all boxes are 3 wide, they grow by 2 one after another, so only the first has fractional ends.
std::vector<Box> boxesForSigma(double sigma, int degree);

/// The boxes of w(degree, step).
std::vector<Box> boxesForStep(int step, int degree);

/// Their convolution.
std::vector<double> weightsOfBoxes(const std::vector<Box>& boxes);

/// The same, scaled to a sum of 1. An even length is anchored as cv::boxFilter anchors it.
Fir kernelOfBoxes(const std::vector<Box>& boxes);

}  // namespace extb
