// Puts the stages of a recipe in a row: vertical, horizontal, and the vertical interpolation last, so that
// the horizontal work is done on the coarse rows only. What a builder's arguments refer to must outlive its
// stages.
#pragma once

#include <functional>

#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// Makes a stage that writes a region of the source as work, with the rows of its border.
using FirstStage = std::function<StagePtr(Region)>;

struct PipelineOptions {
    Output output = Output::Pixels;
    const SharpenAmounts* sharpen = nullptr;  ///< write the sharpened source in place of the blur
    bool rowByRow = false;                    ///< rows will be allowed a few at a time
    bool rowsTouch = false;                   ///< work rows have no spare cell after them, as in a slice
    const FirstStage* first = nullptr;        ///< for a source whose rows cannot be read as they lie
    const EdgeTable* rowGains = nullptr;      ///< for the source's rows, which must then be work
};

/// The stages that blur `region` of `source`.
StagePtr blurStages(const StageContext& context, const AxisRecipe& x, const AxisRecipe& y,
                    const Image& source, Region region, PipelineOptions options);

/// The same for a plain blur into pixels, which may take a single pass.
StagePtr imageStages(const StageContext& context, const Recipe& recipe, const Image& source, Region region,
                     bool rowByRow = false);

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

/// The stages of a blur at an angle.
StagePtr directionalStages(const StageContext& context, const DirectionalRecipe& recipe, const Image& source,
                           Region region, Output output);

/// The same, divided by the blur of an image of ones.
StagePtr renormalizedDirectionalStages(const StageContext& context, const DirectionalRecipe& recipe,
                                       const Image& source, Region region);

}  // namespace extb
