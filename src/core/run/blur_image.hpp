#pragma once

#include "core/base/recipe.hpp"
#include "core/run/executor.hpp"
#include "core/run/views.hpp"

namespace extb {

/// Blurs `source` into `target`, which may lie anywhere; with `sharpen`, writes the sharpened source instead.
void blurImage(const Machine& machine, const Recipe& recipe, const SourceView& source,
               const ImageView& target, const SharpenAmounts* sharpen = nullptr);

}  // namespace extb
