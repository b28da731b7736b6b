#pragma once

#include <array>

#include "core/plan/kernel_curve.hpp"

namespace extb {

/// A kernel that is known only by its taps. Each stretch of them is fitted with a polynomial, and what that
/// misses of each tap counts as an error. So a kink or a single wrong tap is noticed.
class TapCurve final : public KernelCurve {
public:
    /// No order above `mostOrder` will be asked for. No tap weighs less than `leastWeight` times the
    /// heaviest. `kernel` must outlive it.
    TapCurve(const Fir& kernel, int mostOrder, double leastWeight);

    double longestBlock(int order, FitErrors allowed) const override;
    int rimOrderFor(const BlockMoments& form, FitErrors allowed, double rounding) const override;
    bool drownsLightTaps(const BlockMoments& form, FitErrors allowed, double rounding) const override;
    BlockSeries expand(const BlockMoments& form, bool isOdd) const override;
    FitErrors fitRim(const BlockMoments& form, Side side, double rounding, RimWeights& rim) const override;

private:
    using ByOrder = std::array<double, kMaxMoments + 1>;

    double weightOf(double tap) const { return std::max(std::abs(tap), leastWeight_); }
    double fromCut(Side side, Index count) const {
        return kernel_.taps[side == Side::Left ? count : kernel_.size() - 1 - count];
    }

    const Fir& kernel_;
    double leastWeight_;
    // The rules of thumb go by the shares of the polynomials in stretches of this many taps.
    Index probed_;
    ByOrder summed_{};              ///< over all taps
    ByOrder ofTap_{};               ///< over the lightest weight beside them
    std::array<ByOrder, 2> atCut_;  ///< by Side
};

}  // namespace extb
