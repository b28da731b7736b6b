// Puts the stages of a recipe in a row: down the columns, across the rows, and up from the coarse grid last,
// so that the horizontal work is done on the coarse rows only.
#pragma once

#include "engine/image.hpp"
#include "engine/recipe.hpp"
#include "engine/stage.hpp"

namespace cv::extbinomial::detail {

/// The stages that blur `region` of `source`. All arguments must outlive them.
/// `rowByRow` says that rows will be allowed a few at a time.
StagePtr blurStages(const Workshop& shop, const Recipe& recipe, const Image& source, Region region,
                    Output output, bool rowByRow = false);

/// Has `stage` write `rows` to `target`, from the stage's first column on.
void writeRows(Stage& stage, Span rows, const Plane& target);

}  // namespace cv::extbinomial::detail
