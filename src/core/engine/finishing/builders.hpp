// Stages that follow the horizontal one.
#pragma once

#include "core/base/recipe.hpp"
#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// Writes `rows`, each a blend of a few input rows.
StagePtr rowBlend(const StageContext& context, StagePtr input, const Interpolation& blend, Span rows,
                  Output output);

/// Writes the pixels of `source`, sharpened by the blur that rowBlend would write.
StagePtr sharpening(const StageContext& context, StagePtr input, const Interpolation& blend, Span rows,
                    const Image& source, const SharpenAmounts& amounts);

/// Multiplies by the edge gains of both axes.
StagePtr renormalization(const StageContext& context, StagePtr input, const AxisRecipe& x,
                         const AxisRecipe& y);

}  // namespace extb
