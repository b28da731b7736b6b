// Puts the stages of a recipe in a row: vertical, horizontal, and the vertical interpolation last, so that
// the horizontal work is done on the coarse rows only.
#pragma once

#include <functional>

#include "core/base/recipe.hpp"
#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// Makes a stage that writes a region of the source as work, with the rows of its border.
using FirstStage = std::function<StagePtr(Region)>;

struct PipelineOptions {
    Output output = Output::Pixels;
    const SharpenAmounts* sharpen = nullptr;  ///< write the sharpened source in place of the blur
    bool rowByRow = false;                    ///< rows will be allowed a few at a time
    const FirstStage* first = nullptr;        ///< for a source whose rows cannot be read as they lie
};

/// The stages that blur `region` of `source`. What the arguments refer to must outlive them.
StagePtr blurStages(const StageContext& context, const AxisRecipe& x, const AxisRecipe& y,
                    const Image& source, Region region, PipelineOptions options);

/// Their first part: all of the vertical form but a coarse grid's interpolation.
StagePtr verticalStages(const StageContext& context, const AxisRecipe& y, const Image& source, Region region,
                        PipelineOptions options);

/// All that follows it. `stage` has the columns that `x` reads.
StagePtr laterStages(const StageContext& context, StagePtr stage, const AxisRecipe& x, const AxisRecipe& y,
                     const Image& source, Region region, PipelineOptions options);

/// Their last part, which turns the rows of `stage` into `rows` of the result.
StagePtr finishingStage(const StageContext& context, StagePtr stage, const AxisRecipe& y, const Image& source,
                        Span rows, PipelineOptions options);

/// Has `stage` write `rows` to `target`, from the stage's first column on.
void writeRows(Stage& stage, Span rows, const Plane& target);

}  // namespace extb
