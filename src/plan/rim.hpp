// For a kernel that is cut early, whose step no coarse grid can hold. Its smooth middle is drawn with
// straight lines between knots: a FIR on every n-th sample, then a triangle. The rim adds what that lacks at
// the cut. A kernel of k taps then takes about 2 sqrt(k) multiplications in place of k / 2.
#pragma once

#include <optional>

#include "plan/tolerance.hpp"

namespace cv::extbinomial::detail {

/// The cheapest such stages that keep `tolerance` on an endless axis; none if the plain FIR is as cheap.
std::optional<AxisRecipe> findRimmedStages(const Fir& kernel, Border border, Lanes lanes,
                                           const Tolerance& tolerance);

}  // namespace cv::extbinomial::detail
