// Stages that filter along columns. Each writes the work rows of `region`.
#pragma once

#include "core/base/axis_forms.hpp"
#include "core/engine/vertical/input.hpp"

namespace extb {

StagePtr verticalFir(const StageContext& context, VerticalInput input, const Fir& fir, Region region);

/// With `rowByRow`, the chain keeps its sums between batches whatever memory that takes.
StagePtr verticalChain(const StageContext& context, VerticalInput input, const Chain& chain, Region region,
                       bool rowByRow);

/// The weighted sum of two stages of one region.
StagePtr addition(const StageContext& context, StagePtr a, StagePtr b, const Interpolation& adding);

}  // namespace extb
