// Stages that filter along columns. Each writes the work rows of `region`.
#pragma once

#include "core/base/axis_forms.hpp"
#include "core/engine/rows/strided_copy.hpp"
#include "core/engine/vertical/input.hpp"

namespace extb {

StagePtr verticalFir(const StageContext& context, VerticalInput input, const Fir& fir, Region region);

/// With `rowByRow`, the chain keeps its sums between batches whatever memory that takes.
StagePtr verticalChain(const StageContext& context, VerticalInput input, const Chain& chain, Region region,
                       bool rowByRow);

/// The rows of `image`, with the border of `axis`, where the other stages cannot read them as they lie.
StagePtr gathering(const StageContext& context, const Image& image, const Axis& axis, const RowLayout& layout,
                   Region region);

StagePtr verticalMoments(const StageContext& context, VerticalInput input, const BlockMoments& form,
                         Region region);

}  // namespace extb
