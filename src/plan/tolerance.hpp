// The promised accuracy, as a budget for each axis.
#pragma once

#include "engine/recipe.hpp"

namespace cv::extbinomial::detail {

enum class Accuracy {
    Approximate,  ///< 1/255 of the range
    Default,      ///< 1e-4 of the range; 8-bit results are at most 1 level from the rounded value
    ChainKernel,  ///< 1e-5 of the range, or 1 level
    Exact,        ///< rounding only; also what CV_64F gets unless it asks for Approximate
};

/// Errors are shares of the range. The two axes' errors add up, so each gets just under half.
class Tolerance {
public:
    Tolerance(Depth depth, Accuracy accuracy)
        : isEightBit_(depth == Depth::U8),
          accuracy_(depth == Depth::F64 && accuracy != Accuracy::Approximate ? Accuracy::Exact : accuracy) {}

    bool isExact() const { return accuracy_ == Accuracy::Exact; }

    /// Kernel and rounding together.
    double total() const {
        if (isExact()) return 1e-10;
        if (isEightBit_ || accuracy_ == Accuracy::Approximate) return share_ / 255;
        return share_ * (accuracy_ == Accuracy::Default ? 1e-4 : 1e-5);
    }

    /// A plain FIR of this many terms uses less than 0.14 of the whole budget, in any lanes.
    static constexpr Index kShortFirTerms = 16;

    /// The budget of an axis if the other one has such a FIR.
    Tolerance besideShortFir() const {
        Tolerance rest = *this;
        rest.share_ = 0.85;
        return rest;
    }

    /// Rounding alone, which is all that can change a flat image: under half a level for both axes.
    double rounding() const { return isEightBit_ ? 0.24 / 255 : 0.24 / 65535; }

    /// Tails this light may be dropped.
    double negligible() const { return isExact() ? 0 : total() / 1000; }

    /// Whether `recipe`, whose kernel is off by `kernelError`, keeps within the budget in `lanes`.
    bool admits(const AxisRecipe& recipe, Lanes lanes, double kernelError) const;

private:
    bool isEightBit_;
    Accuracy accuracy_;
    double share_ = 0.49;
};

}  // namespace cv::extbinomial::detail
