// What a work type does to weights and to sums.
#pragma once

#include "core/base/recipe.hpp"

namespace extb {

/// Rounds the weights to those that `work` can hold, keeping each sum. Only fixed work changes any.
void roundWeights(AxisForm& form, WorkType work);
void roundWeights(Interpolation& interpolation, WorkType work);

/// Of multiplying by a gain in fixed work.
constexpr double kFixedGainError = 2.0 / (255 << kFixedFractionBits);

/// What roundingError is at least for moments of this size and order, whatever their weights.
double leastRoundingError(const BlockMoments& form, WorkType work);

/// A bound on the rounding error of any form but a chain, as a share of full scale.
double roundingError(const AxisRecipe& recipe, WorkType work);

}  // namespace extb
