// The gains of BORDER_RENORMALIZE, worked out from the stages' own weights.
#pragma once

#include "core/base/recipe.hpp"

namespace extb {

/// For each output of any form but a chain.
EdgeTable edgeGains(const AxisRecipe& recipe);

/// For a vertical coarse grid. Each coarse row gets its own gain, and the weights that interpolate give back
/// what that has added. So the full rows need no pass of their own, and later rounding is not magnified.
Renormalization renormalizeCoarseRows(const AxisRecipe& recipe, Formats formats);

}  // namespace extb
