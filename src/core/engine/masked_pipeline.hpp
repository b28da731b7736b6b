// Two pipelines side by side, for the valid samples and for their weights, and a division.
#pragma once

#include "core/base/recipe.hpp"
#include "core/engine/masked/quotient.hpp"

namespace extb {

/// `recipe` has real work, a border of zeros and no negative weight. `mask` may be null. What the arguments
/// refer to must outlive the stages.
StagePtr maskedStages(const StageContext& context, const Recipe& recipe, const Image& source,
                      const Plane* mask, Region region, std::optional<FillReach> fill);

}  // namespace extb
