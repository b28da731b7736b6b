// The stages that a pipeline is built from. Each lives in the source file of the same name.
#pragma once

#include "engine/image.hpp"
#include "engine/recipe.hpp"
#include "engine/stage.hpp"

namespace cv::extbinomial::detail {

/// What a vertical stage reads: the stage before it, or else the source image.
struct StageInput {
    const Image& image;
    Axis vertical;
    StagePtr previous;

    /// Rows of `columns`, at most `window` of them at a time.
    SupplyPtr open(const Workshop& shop, Span columns, Index window);
};

StagePtr verticalFir(const Workshop& shop, StageInput input, const Fir& fir, Region region);

/// With `rowByRow`, the chain keeps its sums between batches whatever memory that takes.
StagePtr verticalChain(const Workshop& shop, StageInput input, const Chain& chain, Region region,
                       bool rowByRow);

/// With `sharpen`, it writes the pixels of `source` sharpened by the blur.
StagePtr verticalInterpolation(const Workshop& shop, StagePtr input, const Interpolation& interpolation,
                               Span rows, Output output, const Image& source, const SharpenAmounts* sharpen);

StagePtr horizontalFir(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Span columns,
                       Output output);
StagePtr horizontalRim(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Span columns,
                       Output output);
StagePtr horizontalDecimation(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Span columns);
StagePtr horizontalChain(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Span columns,
                         Output output);

StagePtr addition(const Workshop& shop, StagePtr a, StagePtr b);

StagePtr renormalization(const Workshop& shop, StagePtr input, const Recipe& recipe);

}  // namespace cv::extbinomial::detail
