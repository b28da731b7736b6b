#pragma once

#include "core/plan/tolerance.hpp"

namespace extb {

/// For a recipe whose forms are chosen. There are none unless both axes are short FIRs of fixed work and of
/// one size, and whole numbers come close enough. `tolerance` is that of each axis.
std::optional<WholeWeights> findWholeWeights(const Recipe& recipe, const Tolerance& tolerance);

}  // namespace extb
