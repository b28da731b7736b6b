#pragma once

#include <array>

#include "core/plan/gaussian.hpp"
#include "core/plan/rim_fit.hpp"

namespace extb {

/// A polynomial times a Gaussian. Its formula gives the series, so a fit takes no time in proportion to the
/// kernel's length, and is right however faint the tails. A tap's weight is that of the curve which the peaks
/// lie on.
class BellCurve final : public KernelCurve {
public:
    /// `kernel` is sampled from `bell`. No order above `mostOrder` will be asked for.
    BellCurve(const Fir& kernel, Bell bell, int mostOrder);

    double longestBlock(int order, FitErrors allowed) const override;
    int rimOrderFor(const BlockMoments& form, FitErrors allowed, double rounding) const override;
    bool drownsLightTaps(const BlockMoments& /*form*/, FitErrors /*allowed*/,
                         double /*rounding*/) const override {
        return false;
    }
    BlockSeries expand(const BlockMoments& form, bool isOdd) const override;
    FitErrors fitRim(const BlockMoments& form, Side side, double rounding, RimWeights& rim) const override;

private:
    using ByOrder = std::array<double, kMaxMoments + 1>;

    // Offsets count samples from the middle.
    double gaussian(double offset) const;
    /// From the value on, with respect to the offset in sigmas.
    Values derivatives(double offset, int count) const;
    /// What the polynomial's peaks lie on.
    double envelopeOfPolynomial(double offset) const;
    /// About the magnitudes of the derivatives at `sigmas`, where they do not happen to pass through 0.
    ByOrder sizesAt(double sigmas, int mostOrder) const;
    RimPolynomial overTilt(const BlockMoments& form, int output, double tiltedAt) const;

    Bell bell_;
    double scale_ = 1;
    double cut_;       ///< in sigmas
    ByOrder means_{};  ///< of the derivatives' sizes over the kernel's own, as are those at the cut
    ByOrder atCut_{};
    double weightAtCut_ = 0;  ///< of one sigma's length of such taps
};

}  // namespace extb
