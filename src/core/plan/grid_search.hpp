#pragma once

#include <optional>

#include "core/base/limits.hpp"
#include "core/plan/gaussian.hpp"
#include "core/plan/tolerance.hpp"

namespace extb {

/// A coarse grid's worstError has parts that grow with its factor. These estimates of them tell the
/// search where to start; no promise rests on them. test/core/grid_estimates_test.cpp measures their
/// constants.
///
/// Aliasing, which is all the error of a Gaussian that is not cut.
double expectedAliasing(int degree, double factorOverSigma);
/// The smoothing of the step where the kernel is cut.
double expectedCutError(double factor, double outermostTap);
/// The aliasing of the two ends, where a kernel is folded onto the period of a border.
double expectedEndError(int degree, double factorOverPeriod);

/// The cheapest coarse grid for `kernel`, sampled from `bell`, whose computed error keeps `tolerance`
/// on `axis`; none if the plain FIR is as cheap.
std::optional<AxisRecipe> findCoarseGrid(const Fir& kernel, Bell bell, const Axis& axis, WorkType work,
                                         const Tolerance& tolerance);

}  // namespace extb
