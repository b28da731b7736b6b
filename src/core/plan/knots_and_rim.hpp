// For a kernel that is cut early, whose step no coarse grid can hold. With KnotsAndRim a kernel of k taps
// takes about 2 sqrt(k) multiplications in place of k / 2.
#pragma once

#include <optional>

#include "core/plan/tolerance.hpp"

namespace extb {

/// The cheapest such stages that keep `tolerance` on an endless axis; none if the plain FIR is as cheap.
std::optional<AxisRecipe> findKnotsAndRim(const Fir& kernel, Border border, WorkType work,
                                          const Tolerance& tolerance);

}  // namespace extb
