#pragma once

#include "core/base/recipe.hpp"

namespace extb {

/// Lightens weights by their last bits, where needed, so that no stage makes more than 1 of a row of ones.
/// No weight is negative and rounding keeps order, so then a float image within 0 to 1 stays within it.
void keepWithinOne(AxisForm& form, WorkType work);
void keepWithinOne(Interpolation& blend, WorkType work);

}  // namespace extb
