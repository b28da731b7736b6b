// What FIRs and an interpolation amount to: one kernel for each position within a group. Nothing
// here takes a chain, whose kernel is that of its boxes.
#pragma once

#include <functional>
#include <limits>

#include "core/base/recipe.hpp"

namespace extb {

/// For stages that are to serve images of any size.
inline Axis endlessAxis(Border border) {
    return {std::numeric_limits<int>::max(), border};
}

/// Calls `use(position, kernel)` for one position of each phase. The kernels are not symmetric.
void forEachPhase(const AxisRecipe& recipe, const std::function<void(Index, const Fir&)>& use);

/// The largest difference from `reference` on any image, as a share of the image's range, before rounding.
/// With BORDER_RENORMALIZE both are divided by their weight inside the recipe's axis.
double worstError(const AxisRecipe& recipe, const Fir& reference);

/// The one FIR that does what the grid's FIRs do.
Fir coarseKernel(const CoarseGrid& grid);

}  // namespace extb
