// What a lane type does to weights and to sums.
#pragma once

#include "engine/recipe.hpp"

namespace cv::extbinomial::detail {

/// Rounds the weights to those that `lanes` can hold, keeping each sum. Only fixed lanes change any.
void roundWeights(AxisRecipe& recipe, Lanes lanes);
void roundWeights(Fir& fir, Lanes lanes);

/// A bound on the rounding error of the FIRs and the interpolation, as a share of full scale.
double roundingError(const AxisRecipe& recipe, Lanes lanes);

}  // namespace cv::extbinomial::detail
