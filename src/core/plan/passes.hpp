#pragma once

#include "core/plan/target.hpp"

namespace extb {

/// Sets `passes` for a recipe whose forms are chosen, and the weights that they need.
void choosePasses(Recipe& recipe, const Target& target, const Lengths& lengths);

}  // namespace extb
