// A reflecting border reads a sample at its own position and at those of its mirror images. So the adjoint
// filters the sum of the signal and its mirror image, or for an odd kernel their difference. That is the
// usual border, times a gain at each position: -1 in a subtracted image, and 2 or 0 where the two overlap.
#pragma once

#include "core/engine/pipeline.hpp"

namespace extb {

struct AdjointBorder {
    /// `period` is that of the recipe's form.
    AdjointBorder(const AxisRecipe& recipe, bool isOdd, bool isHorizontal, Index period);

    EdgeTable gains;
    /// The horizontal stages have no gains for their border. Where it needs some, it is written out first, as
    /// a part of this longer axis, which begins `shift` positions earlier. The gains are then for that.
    std::optional<AxisRecipe> extended;
    Index shift = 0;

    /// Whether all of one period is written out, as the kernel reaches that far.
    bool isPeriodic() const { return extended && extended->axis.border == Border::Wrap; }
};

/// Multiplies the rows of `input`, which are work, by `gains`. Only those that change are copied.
SupplyPtr withRowGains(const StageContext& context, SupplyPtr input, const EdgeTable& gains, Span columns,
                       Index window);

/// As laterStages, with that border for `x`.
StagePtr laterAdjointStages(const StageContext& context, StagePtr stage, const AxisRecipe& x,
                            const AdjointBorder& border, const AxisRecipe& y, const Image& source,
                            Region region, PipelineOptions options);

}  // namespace extb
