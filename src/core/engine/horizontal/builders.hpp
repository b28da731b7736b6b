// Stages that filter along rows, one for each form. Each writes `columns` of its input's rows, and the input
// must hold the pixels that the form reads for them through the border of `axis`.
#pragma once

#include "core/base/axis_forms.hpp"
#include "core/base/border.hpp"
#include "core/engine/stage.hpp"

namespace extb {

struct HorizontalTask {
    Axis axis;
    Span columns;
    Output output;
    /// A FIR that writes pixels narrower than work applies these itself, where other stages need
    /// withColumnGains.
    const EdgeTable* gains = nullptr;
};

StagePtr horizontalStage(const StageContext& context, StagePtr input, const Fir& fir, HorizontalTask task);
StagePtr horizontalStage(const StageContext& context, StagePtr input, const BlockMoments& form,
                         HorizontalTask task);
/// What that makes for a few rows and a very long kernel. A group must be as wide as a row may be.
StagePtr momentsByGroups(const StageContext& context, StagePtr input, const BlockMoments& form,
                         HorizontalTask task);
StagePtr horizontalStage(const StageContext& context, StagePtr input, const Chain& chain,
                         HorizontalTask task);
/// Writes work rows only: its pieces can be narrower than a row of pixels may be.
StagePtr horizontalStage(const StageContext& context, StagePtr input, const CoarseGrid& grid,
                         HorizontalTask task);

}  // namespace extb
