// Puts the stages of a recipe in a row: vertical, horizontal, and the vertical interpolation last, so that
// the horizontal work is done on the coarse rows only.
#pragma once

#include "core/base/recipe.hpp"
#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"

namespace extb {

struct PipelineOptions {
    Output output = Output::Pixels;
    const SharpenAmounts* sharpen = nullptr;  ///< write the sharpened source in place of the blur
    bool rowByRow = false;                    ///< rows will be allowed a few at a time
};

/// The stages that blur `region` of `source`. What the arguments refer to must outlive them.
StagePtr blurStages(const StageContext& context, const Recipe& recipe, const Image& source, Region region,
                    PipelineOptions options);

/// Has `stage` write `rows` to `target`, from the stage's first column on.
void writeRows(Stage& stage, Span rows, const Plane& target);

}  // namespace extb
