// A rim's samples are weighed by a tilt times the first few powers of their position. Each power is a running
// sum. An output weighs those by the polynomial that is closest to what the tilt leaves of its taps.
#pragma once

#include <array>
#include <functional>

#include "core/plan/kernel_curve.hpp"

namespace extb {

/// The largest share of the samples' range that a sum may reach. The rest is for the weights' rounding.
constexpr double kHeadroom = 0.99;

/// One output's taps over the tilt.
struct RimPolynomial {
    std::array<double, kMaxMoments> powers;  ///< of the number of a sample, from the constant on
    double error;
    double lightest;  ///< see FitErrors::ofTap
};

/// See KernelCurve::fitRim. `tilt` is positive, and has a value for each sample from the blocks outwards.
FitErrors fitRunningSums(const BlockMoments& form, const Values& tilt,
                         const std::function<RimPolynomial(int output)>& polynomialOf, double rounding,
                         RimWeights& rim);

}  // namespace extb
