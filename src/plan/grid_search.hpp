#pragma once

#include <optional>

#include "plan/decimation.hpp"
#include "plan/tolerance.hpp"

namespace cv::extbinomial::detail {

struct Decimation {
    Grid grid;
    Lanes lanes;  ///< the narrowest that keep the tolerance
    AxisRecipe stages;
};

/// The cheapest decimated form of `kernel`, a Gaussian of `sigma`, whose computed error keeps `tolerance` on
/// an endless axis; none if the plain FIR is as cheap.
std::optional<Decimation> findDecimation(const Fir& kernel, double sigma, Border border, Lanes lanes,
                                         const Tolerance& tolerance);

}  // namespace cv::extbinomial::detail
