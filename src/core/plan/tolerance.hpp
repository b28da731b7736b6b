// The promised accuracy, as a budget for each axis.
#pragma once

#include "core/base/recipe.hpp"
#include "core/plan/promise.hpp"

namespace extb {

/// One axis' part of the promise. Errors are shares of the range, and of the kernel's summed
/// magnitude too. The axes' errors add up, so each starts with an equal part, and may pass on what it leaves.
class Tolerance {
public:
    Tolerance(Depths depths, const Promise& promise, int axes);

    const Promise& promise() const { return promise_; }
    bool needsDoubles() const { return promised_ <= 1e-10; }
    /// Whether plain sums of floats would round too much.
    bool needsPivots() const { return isFaithful() || (promised_ < 1e-5 && !isEightBit_); }
    /// Whether the rounding of floats is small beside it.
    bool isLoose() const { return promised_ >= 1e-4; }
    bool isEightBit() const { return isEightBit_; }
    /// The usual promise for 8 bits. Programs may have stored the bytes of its grids and FIRs, so the
    /// later refinements of the search leave it out.
    bool isOneLevel() const { return isEightBit_ && promised_ >= 1.0 / 255; }
    bool isFaithful() const { return promise_.isFaithful; }

    /// What this axis' kernel and rounding may err together.
    double total() const { return fraction_ * promised_; }

    /// How far off any one tap may be, as a share of it. Even without a promise for the tails, none may
    /// change its sign: a sum of differences could then leave the range of its window.
    double ofTap() const { return isFaithful() ? kSpendable * promise_.shareOfTap / axes_ : 0.5; }

    /// The part of a bound on rounding that the promise does not allow for on top of its share.
    double counted(double rounding) const { return std::max(rounding - freeRounding_, 0.0); }

    /// A direct FIR of up to this many terms is cheap enough not to look for anything else along rows.
    static constexpr Index kShortFirTerms = 16;

    /// Takes `error` from all axes alike, before they trade.
    void spend(double error);
    /// A budget just large enough for `error` and for a short FIR.
    Tolerance shrunkTo(double error) const;
    /// The next axis' part of what this budget leaves.
    Tolerance rest() const;

    /// Tails this light may be dropped.
    double negligible() const;

    /// The most that this axis may round on a flat image of integers. All together stay under half a level,
    /// so that the result rounds back to the level that it was.
    double flatRounding() const { return 0.48 * (1.0 / axes_) / (isEightBit_ ? 255 : 65535); }

    /// Whether `recipe`, whose kernel is off by `kernelError`, keeps within the budget in `work`.
    bool admits(const AxisRecipe& recipe, WorkType work, double kernelError) const;

private:
    /// Of the promise. The rest is a margin for what the bounds leave out, such as products of two errors.
    static constexpr double kSpendable = 0.98;

    Promise promise_;
    bool isEightBit_;
    bool writesReals_;
    double promised_;      ///< for all axes together
    double freeRounding_;  ///< what the promise calls rounding, and so does not count
    int axes_;
    int axesLeft_;                      ///< with this one
    double fraction_;                   ///< of `promised_`, for this axis
    double fractionLeft_ = kSpendable;  ///< for this axis and the later ones
};

}  // namespace extb
