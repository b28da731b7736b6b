// Puts the stages of a recipe in a row: down the columns, across the rows, and up from the coarse grid last,
// so that the horizontal work is done on the coarse rows only.
#pragma once

#include "engine/image.hpp"
#include "engine/recipe.hpp"
#include "engine/stage.hpp"

namespace cv::extbinomial::detail {

struct PipelineOptions {
    Output output = Output::Pixels;
    const SharpenAmounts* sharpen = nullptr;  ///< write the sharpened source in place of the blur
    bool rowByRow = false;                    ///< rows will be allowed a few at a time
};

/// The stages that blur `region` of `source`. What the arguments refer to must outlive them.
StagePtr blurStages(const Workshop& shop, const Recipe& recipe, const Image& source, Region region,
                    PipelineOptions options);

/// Has `stage` write `rows` to `target`, from the stage's first column on.
void writeRows(Stage& stage, Span rows, const Plane& target);

}  // namespace cv::extbinomial::detail
