#pragma once

#include "core/base/directional_recipe.hpp"
#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// The stages that blur `region` of `source`. What the arguments refer to must outlive them.
StagePtr directionalStages(const StageContext& context, const DirectionalRecipe& recipe, const Image& source,
                           Region region, Output output);

/// The same, divided by the blur of an image of ones.
StagePtr renormalizedDirectionalStages(const StageContext& context, const DirectionalRecipe& recipe,
                                       const Image& source, Region region);

}  // namespace extb
