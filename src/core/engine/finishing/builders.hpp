// Stages that follow the horizontal one.
#pragma once

#include "core/base/recipe.hpp"
#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// The weights that make each row of a few input rows.
struct Blending {
    const Interpolation& interpolation;
    const EdgeTable* nearEdges = nullptr;  ///< those that take its place
};

StagePtr rowBlend(const StageContext& context, StagePtr input, Blending blending, Span rows, Output output);

/// Writes the pixels of `source`, sharpened by the blur that rowBlend would write.
StagePtr sharpening(const StageContext& context, StagePtr input, Blending blending, Span rows,
                    const Image& source, const SharpenAmounts& amounts);

/// Writes the work rows of `input` as pixels.
StagePtr withLastStep(const StageContext& context, StagePtr input, LastStep step);

/// These multiply the work rows of `input` where it has written them, and only near the edges.
StagePtr withRowGains(const StageContext& context, StagePtr input, const EdgeTable& gains);
StagePtr withColumnGains(const StageContext& context, StagePtr input, const EdgeTable& gains);

}  // namespace extb
