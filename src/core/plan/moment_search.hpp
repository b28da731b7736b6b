#pragma once

#include "core/plan/tolerance.hpp"

namespace extb {

/// The cheapest block moments for `kernel`, a Gaussian of `sigma`, whose computed error keeps `tolerance` on
/// `axis`; none unless they cost less than `toBeat`.
std::optional<AxisRecipe> findMoments(const Fir& kernel, double sigma, const Axis& axis, WorkType work,
                                      const Tolerance& tolerance, double toBeat);

}  // namespace extb
