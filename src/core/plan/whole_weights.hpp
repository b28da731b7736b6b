#pragma once

#include "core/plan/tolerance.hpp"

namespace extb {

/// For a recipe that has the shape of a single pass. There are none unless it is in fixed work, and whole
/// numbers come close enough. `tolerance` is that of each axis.
std::optional<WholeWeights> findWholeWeights(const Recipe& recipe, const Tolerance& tolerance);

}  // namespace extb
