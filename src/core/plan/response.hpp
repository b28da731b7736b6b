// How far the weights of an axis' stages are from the kernel that they stand in for.
#pragma once

#include "core/plan/forms/rules.hpp"

namespace extb {

/// The largest difference from `reference` on any image, as a share of the image's range, before rounding.
/// With BORDER_RENORMALIZE both are divided by their weight inside the recipe's axis.
double worstError(const AxisRecipe& recipe, const Fir& reference);

/// The same, with the rounding of its sums in `work`.
inline double errorBound(const AxisRecipe& recipe, const Fir& reference, WorkType work) {
    return worstError(recipe, reference) + roundingOf(recipe, work).onAnyImage;
}

}  // namespace extb
