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
    AsOpenCv,     ///< OpenCV's bytes where it promises any, and else a direct FIR within 2e-6 of the range
    Given,        ///< a share of the range that the caller names
};

struct Promise {
    Accuracy accuracy = Accuracy::Default;
    double givenShare = 0;
};

/// Errors are shares of the range, and for a derivative of its kernel's summed magnitude too. The axes'
/// errors add up, so each starts with just under an equal part.
class Tolerance {
public:
    Tolerance(Depths depths, Promise promise, int axes = 2, bool hasDerivative = false);

    bool isExact() const { return whole_ <= kExactShare; }

    /// Kernel and rounding together.
    double total() const { return share_ * whole_; }

    /// A plain FIR of this many terms is always cheap. At the default accuracy it needs no more than
    /// kShortFirShare in any work type.
    static constexpr Index kShortFirTerms = 16;
    static constexpr double kShortFirShare = 0.14;

    /// A budget just large enough for `error` and for a short FIR.
    Tolerance shrunkTo(double error) const;
    /// The next axis' part of what this budget leaves.
    Tolerance rest() const;

    /// Tails this light may be dropped.
    double negligible() const { return isExact() ? 0 : whole_ / 2000; }

    /// The most rounding that leaves a flat image of whole numbers as it is.
    double flatRounding() const { return 0.48 * part_ / (isEightBit_ ? 255 : 65535); }

    /// Whether `recipe`, whose kernel is off by `kernelError`, keeps within the budget in `work`.
    bool admits(const AxisRecipe& recipe, WorkType work, double kernelError) const;

private:
    static constexpr double kSpendable = 0.98;
    /// No more than double arithmetic may err by itself.
    static constexpr double kExactShare = 1e-10;

    Tolerance withShare(double share) const {
        Tolerance result = *this;
        result.share_ = share;
        return result;
    }

    bool isEightBit_;
    double whole_;                    ///< for all axes together
    double freeRounding_;             ///< what the promise calls rounding, and so does not count
    double part_;                     ///< one over the number of axes
    int axesLeft_;                    ///< with this one
    double sharesLeft_ = kSpendable;  ///< with this one's
    double share_;
};

}  // namespace extb
