// Rows too short to fill a vector, or to repay the work that each row takes.
#pragma once

#include "core/base/recipe.hpp"
#include "core/run/executor.hpp"
#include "core/run/views.hpp"

namespace extb {

/// The one that blurImage runs on for a whole image.
const Backend& backendForImage(const Backend& backend, const Recipe& recipe, Extent size, int channels);

/// Blurs as blurImage does, if `source` has such rows. Otherwise it returns false, and does nothing.
bool blurIfNarrow(const Machine& machine, const Recipe& recipe, const SourceView& source,
                  const ImageView& target);

}  // namespace extb
