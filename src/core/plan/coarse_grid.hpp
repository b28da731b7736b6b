// The decimated extended binomial: w(degree, factor) at every factor-th sample, a short FIR on that coarse
// grid, and w(degree, factor) again to interpolate.
#pragma once

#include <array>
#include <cmath>

#include "core/plan/gaussian.hpp"

namespace extb {

struct Grid {
    int degree;
    int factor;
};

constexpr int kMaxGridFactor = 512;

/// The largest usable factor up to `limit`: a product of strides of at most 8.
int usableFactor(int limit);

CoarseGrid gridAround(Fir coarseTaps, Grid grid);

/// Stages on `grid` whose coarse taps are fitted to `kernel`, which is `bell` at any scale and may be cut.
CoarseGrid fitCoarseGrid(const Fir& kernel, Bell bell, Grid grid);

/// The FIR on the grid: the least-squares fit to `kernel`, given the resampling around it.
Fir fitCoarseTaps(const Fir& kernel, Bell bell, Grid grid);

/// For a Gaussian that outgrows `axis`: taps that reach little further than foldKernel's, and so give the
/// same result on that axis only.
Fir foldedCoarseTaps(Index radius, double sigma, Grid grid, const Axis& axis);

/// Degree 2 would fit the worst case at large sigma, but its straight segments raise the mean error.
constexpr int kLowestDegree = 3;
constexpr int kDegrees = kMaxBlendInputs - kLowestDegree + 1;

// A coarse grid's worstError has parts that grow with its factor. These estimates of them tell the search
// where to start; no promise rests on them. test/core/grid_estimates_test.cpp measures their constants.

/// Aliasing, which is all the error of a Gaussian that is not cut.
inline double expectedAliasing(int degree, double factorOverSigma) {
    constexpr std::array<double, kDegrees> kAliasing{0.012, 0.0045, 0.003, 0.0038};
    return kAliasing[degree - kLowestDegree] * std::pow(factorOverSigma, degree);
}

/// The smoothing of the step where the kernel is cut.
inline double expectedCutError(double factor, double outermostTap) {
    constexpr double kCutError = 0.72;
    return kCutError * factor * outermostTap;
}

/// The aliasing of the two ends, where a kernel is folded onto the period of a border.
inline double expectedEndError(int degree, double factorOverPeriod) {
    constexpr std::array<double, kDegrees> kEndError{0.014, 0.0051, 0.0025, 0.0018};
    return kEndError[degree - kLowestDegree] * factorOverPeriod;
}

}  // namespace extb
