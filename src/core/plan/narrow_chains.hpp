// Chains in twice the lanes: 8-bit images in 16-bit sums, and floats in floats.
#pragma once

#include "core/plan/planner.hpp"

namespace extb {

/// For a recipe whose forms are chosen. Narrows each of its chains whose error then still fits.
void narrowChains(Recipe& recipe, const Target& target, const Shortcuts& shortcuts);

}  // namespace extb
