#pragma once

#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"
#include "core/run/tile_jobs.hpp"

namespace extb {

using BuildStripe = std::function<StagePtr(Region stripe, const Image& source)>;

/// Has the stripes of `jobs` write over the `pixels` of which they read `columns`, `batch` rows at a time.
/// `build` gets a source whose rows stay as they were.
void writeInPlace(TileJobs& jobs, const AxisRecipe& vertical, const Plane& pixels, Span columns, Index batch,
                  const BuildStripe& build);

}  // namespace extb
