#pragma once

#include "core/base/recipe.hpp"
#include "core/engine/stage.hpp"
#include "core/run/executor.hpp"
#include "core/run/views.hpp"

namespace extb {

using BuildStages = std::function<StagePtr(const StageContext&, const Image& source, Region)>;

/// Has the stages that `build` makes write `target`, which may lie anywhere. They read no more of `source`
/// than `recipe` does. See fitOf.
void writeImage(const Machine& machine, const Recipe& recipe, const SourceView& source,
                const ImageView& target, const BuildStages& build, Index fit = 1);

/// Blurs `source` into `target`; with `sharpen`, writes the sharpened source instead.
void blurImage(const Machine& machine, const Recipe& recipe, const SourceView& source,
               const ImageView& target, const SharpenAmounts* sharpen = nullptr);

}  // namespace extb
