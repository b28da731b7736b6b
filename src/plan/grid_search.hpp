#pragma once

#include <optional>

#include "plan/tolerance.hpp"

namespace cv::extbinomial::detail {

/// The cheapest decimated stages for `kernel`, a Gaussian of `sigma`, whose computed error keeps `tolerance`
/// on an endless axis; none if the plain FIR is as cheap.
std::optional<AxisRecipe> findDecimatedStages(const Fir& kernel, double sigma, Border border, Lanes lanes,
                                              const Tolerance& tolerance);

}  // namespace cv::extbinomial::detail
