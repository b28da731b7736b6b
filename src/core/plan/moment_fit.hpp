// The least-squares fit of block moments to a kernel.
#pragma once

#include "core/plan/kernel_curve.hpp"

namespace extb {

/// A fit, and bounds on how far its weights are from the kernel's. They come from the polynomials that it
/// leaves out, and so take no time for each tap of each output.
struct MomentFit {
    struct Terms {
        double rounding;  ///< the work type's, as a share of a result
        FitErrors ofRims;
        int mostRimOrder;
    };

    BlockMoments form;
    FitErrors ofBlocks{};
    FitErrors ofRims{};
    /// The least weight that the middle block has in an output; see FitErrors::ofTap.
    double ofMiddle = 0;
    double cancelled = 0;    ///< see BlockSeries
    double tapRounding = 0;  ///< the part of `ofBlocks.ofTap` that no higher order would mend
};

/// `kernel` lies on `curve`, and `form` has its sizes but no weights. Its rims become as cheap as `terms`
/// allow, from `form.rimOrder` on, and its sums are scaled to stay within the range of the samples.
MomentFit fitMoments(const Fir& kernel, const KernelCurve& curve, const BlockMoments& form,
                     const MomentFit::Terms& terms);

}  // namespace extb
