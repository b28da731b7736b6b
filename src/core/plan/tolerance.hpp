// The promised accuracy, as a budget for each axis.
#pragma once

#include "core/base/depths.hpp"
#include "core/base/recipe.hpp"

namespace extb {

enum class Accuracy {
    Approximate,  ///< 1/255 of the range
    Default,      ///< 1e-4 of the range; 8-bit results are at most 1 level from the rounded value
    ChainKernel,  ///< 1e-5 of the range, or 1 level
    Exact,        ///< rounding only; also what 64-bit samples get unless it asks for Approximate
};

/// Errors are shares of the range. The two axes' errors add up, so each starts with just under half.
class Tolerance {
public:
    Tolerance(Depths depths, Accuracy accuracy)
        : isEightBit_(areBoth(depths, Depth::U8)),
          accuracy_(isEither(depths, Depth::F64) && accuracy != Accuracy::Approximate ? Accuracy::Exact
                                                                                      : accuracy) {}

    bool isExact() const { return accuracy_ == Accuracy::Exact; }

    /// Kernel and rounding together.
    double total() const { return share_ * bothAxes(); }

    /// A plain FIR of this many terms, which is always cheap, needs no more than kShortFirShare in any work
    /// type.
    static constexpr Index kShortFirTerms = 16;
    static constexpr double kShortFirShare = 0.14;

    /// A budget just large enough for `error` and for a short FIR.
    Tolerance shrunkTo(double error) const {
        return withShare(std::max(error / bothAxes() + 1e-9, kShortFirShare));
    }
    /// What this budget leaves to the other axis.
    Tolerance rest() const { return withShare(2 * kHalf - share_); }

    /// Rounding alone, which is all that can change a flat image: under half a level for both axes.
    double rounding() const { return isEightBit_ ? 0.24 / 255 : 0.24 / 65535; }

    /// Tails this light may be dropped.
    double negligible() const { return isExact() ? 0 : bothAxes() / 2000; }

    /// Whether `recipe`, whose kernel is off by `kernelError`, keeps within the budget in `work`.
    bool admits(const AxisRecipe& recipe, WorkType work, double kernelError) const;

private:
    static constexpr double kHalf = 0.49;

    double bothAxes() const {
        if (isExact()) return 1e-10;
        if (isEightBit_ || accuracy_ == Accuracy::Approximate) return 1.0 / 255;
        return accuracy_ == Accuracy::Default ? 1e-4 : 1e-5;
    }

    Tolerance withShare(double share) const {
        Tolerance result = *this;
        result.share_ = share;
        return result;
    }

    bool isEightBit_;
    Accuracy accuracy_;
    double share_ = kHalf;
};

}  // namespace extb
