// The promised accuracy, as a budget for each axis.
#pragma once

#include "core/base/depths.hpp"
#include "core/base/recipe.hpp"

namespace extb {

enum class Accuracy {
    Approximate,  ///< 1/255 of the range
    Default,      ///< 1e-4 of the range; 8-bit results are at most 1 level from the rounded value
    ChainKernel,  ///< 1e-5 of the range, or 1 level
    Exact,        ///< rounding only; also what 64-bit samples get unless they ask for Approximate or Given
    AsOpenCv,     ///< OpenCV's bytes where it promises any, and else 2e-6 of the range with its rounding
    StandIn,  ///< for a call by another function's name: 1 level, 1e-6 or rounding only, or a larger share
    Given,    ///< a share of the range that the caller names
};

struct Promise {
    Accuracy accuracy = Accuracy::Default;
    double givenShare = 0;
};

/// Where the blur of an image's valid samples is divided by that of their weights, however small.
enum class Means {
    None,
    AtValidSamples,
    InHoles,  ///< there the faintest taps may be all that there is
};

/// One axis' part of the promise. Errors are shares of the range, and for a derivative of its kernel's summed
/// magnitude too. The axes' errors add up, so each starts with an equal part, and may pass on what it leaves.
class Tolerance {
public:
    /// For means in holes it is faithful, whatever the promise.
    Tolerance(Depths depths, Promise promise, int axes = 2, bool hasDerivative = false,
              Means means = Means::None);

    bool needsDoubles() const { return promised_ <= 1e-10; }
    /// Whether the stages must read nothing beyond the kernel, and have each of its taps right.
    bool isFaithful() const { return isFaithful_; }

    /// Whether results are divided by each other, however small. Their sums then should not cancel.
    bool isForMeans() const { return isForMeans_; }

    /// What this axis' kernel and rounding may err together.
    double total() const { return fraction_ * promised_; }

    /// How far off any one tap may be, as a share of it. Even without a promise for the tails, none may
    /// change its sign: a sum of differences could then leave the range of its window.
    double ofTap() const { return isFaithful_ ? kSpendable * ofFaithfulTap_ / axes_ : 0.5; }

    /// The part of a bound on rounding that the promise does not allow for on top of its share.
    double counted(double rounding) const { return std::max(rounding - freeRounding_, 0.0); }

    /// A direct FIR of up to this many terms is cheap enough not to look for anything else along rows.
    static constexpr Index kShortFirTerms = 16;

    /// A budget just large enough for `error` and for a short FIR.
    Tolerance shrunkTo(double error) const;
    /// The next axis' part of what this budget leaves.
    Tolerance rest() const;

    /// Tails this light may be dropped: that uses a thousandth of the promise.
    double negligible() const { return isFaithful_ ? 0 : promised_ / 2000; }

    /// The most that this axis may round on a flat image of integers. All together stay under half a level,
    /// so that the result rounds back to the level that it was.
    double flatRounding() const { return 0.48 * (1.0 / axes_) / (isEightBit_ ? 255 : 65535); }

    /// Whether `recipe`, whose kernel is off by `kernelError`, keeps within the budget in `work`.
    bool admits(const AxisRecipe& recipe, WorkType work, double kernelError) const;

private:
    /// Of the promise. The rest is a margin for what the bounds leave out, such as products of two errors.
    static constexpr double kSpendable = 0.98;

    bool isEightBit_;
    bool isFaithful_;
    bool isForMeans_;
    double ofFaithfulTap_;  ///< for all axes together
    double promised_;       ///< for all axes together
    double freeRounding_;   ///< what the promise calls rounding, and so does not count
    int axes_;
    int axesLeft_;                      ///< with this one
    double fraction_;                   ///< of `promised_`, for this axis
    double fractionLeft_ = kSpendable;  ///< for this axis and the later ones
};

}  // namespace extb
