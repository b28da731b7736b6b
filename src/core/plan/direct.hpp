#pragma once

#include <optional>

#include "core/plan/tolerance.hpp"

namespace extb {

/// `kernel` as one FIR, without its negligible tails; none if `work` is too coarse for it to keep
/// `tolerance`. Double work is never too coarse, so every blur has a plan.
std::optional<AxisRecipe> directFir(const Fir& kernel, const Axis& axis, WorkType work,
                                    const Tolerance& tolerance);

}  // namespace extb
