#pragma once

#include <optional>

#include "core/base/limits.hpp"
#include "core/plan/gaussian.hpp"
#include "core/plan/tolerance.hpp"

namespace extb {

/// A coarse grid's worstError has two parts that grow with its factor. These estimates of them tell the
/// search where to start; no promise rests on them. test/core/grid_estimates_test.cpp measures their
/// constants.
///
/// Aliasing, which is all the error of a Gaussian that is not cut.
double expectedAliasing(int degree, double factorOverSigma);
/// The smoothing of the step where the kernel is cut.
double expectedCutError(double factor, double outermostTap);

/// The cheapest coarse grid for `kernel`, sampled from `bell`, whose computed error keeps `tolerance`
/// on an endless axis; none if the plain FIR is as cheap.
std::optional<AxisRecipe> findCoarseGrid(const Fir& kernel, Bell bell, Border border, WorkType work,
                                         const Tolerance& tolerance);

}  // namespace extb
