// What a work type does to weights and to sums.
#pragma once

#include "core/base/recipe.hpp"

namespace extb {

/// Rounds the weights to those that `work` can hold, keeping each sum. Only fixed work changes any.
void roundWeights(AxisForm& form, WorkType work);
void roundWeights(Fir& fir, WorkType work);

/// A bound on the rounding error of the FIRs and the interpolation, as a share of full scale.
double roundingError(const AxisRecipe& recipe, WorkType work);

}  // namespace extb
