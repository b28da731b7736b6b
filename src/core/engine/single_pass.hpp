// The one stage that takes the place of a whole pipeline, for the shortest kernels.
#pragma once

#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// Writes pixels, for a recipe that has a single pass.
StagePtr singlePassStage(const StageContext& context, const Recipe& recipe, const Image& source,
                         Region region);

}  // namespace extb
