#pragma once

#include "core/base/directional_recipe.hpp"
#include "core/plan/lattice.hpp"

namespace extb {

/// For Border::Renormalize it is the blur with a border of zeros, in real work, which is yet to be divided.
DirectionalRecipe planDirectional(const Ellipse& ellipse, Depth depth, Border border, Extent wholeSize);

}  // namespace extb
