// The one stage that takes the place of a whole pipeline, for the shortest kernels.
#pragma once

#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// How a single pass sums, if the recipe takes one.
enum class SinglePassSums { None, Binomial, Whole, Real };

/// It depends on neither the region nor the back end, so that every part of an image gets the same sums.
SinglePassSums singlePassSumsOf(const Recipe& recipe);

/// Writes pixels.
StagePtr singlePassStage(const StageContext& context, const Recipe& recipe, SinglePassSums sums,
                         const Image& source, Region region);

}  // namespace extb
