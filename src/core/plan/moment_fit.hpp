// The least-squares fit of block moments to a Gaussian, or to a derivative of one.
#pragma once

#include "core/plan/bell_curve.hpp"

namespace extb {

/// The largest share of the samples' range that a sum may reach. The rest is for the weights' rounding.
constexpr double kHeadroom = 0.99;

/// The output whose Gaussian tilts the rims, as a share of the group. Long rims need the better fit.
constexpr double kTiltedFor = 0.88;

/// A fit, and bounds on how far its weights are from the kernel's. They come from the polynomials that it
/// leaves out, and so take no time in proportion to the kernel's length.
struct MomentFit {
    struct Errors {
        double summed = 0;  ///< over the taps of any one output
        /// Of any one tap, as a share of it, with what rounding makes of a lone bright sample. A derivative
        /// passes through zero, so there it is a share of the curve that its peaks lie on.
        double ofTap = 0;

        bool isWithin(const Errors& limit) const { return summed <= limit.summed && ofTap <= limit.ofTap; }
    };

    struct Terms {
        double rounding;  ///< the work type's, as a share of a result
        Errors ofRims;
        int mostRimOrder;
    };

    BlockMoments form;
    Errors ofBlocks{};
    Errors ofRims{};
    /// The least weight that the middle block has in an output, likewise.
    double ofMiddle = 0;
    double tapRounding = 0;  ///< the part of `ofBlocks.ofTap` that no higher order would mend
};

/// `kernel` is sampled from `bell`, and `form` has its sizes but no weights. Its rims become
/// as cheap as `terms` allow, and its sums are scaled to stay within the range of the samples.
MomentFit fitMoments(const Fir& kernel, Bell bell, const BlockMoments& form, const MomentFit::Terms& terms);

/// The part of that for the rims. `form.rimOrder` is the least to try.
MomentFit::Errors fitRims(const Fir& kernel, const BellCurve& curve, const MomentFit::Terms& terms,
                          BlockMoments& form);

}  // namespace extb
