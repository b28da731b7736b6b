#include "plan/tolerance.hpp"

#include "plan/rounding.hpp"

namespace cv::extbinomial::detail {

bool Tolerance::admits(const AxisRecipe& recipe, Lanes lanes, double kernelError) const {
    // A longer float sum could move a flat float image by 1e-6.
    constexpr Index kLongestFloatSum = 96;
    if (lanes == Lanes::Float && !isEightBit_) {
        for (const Fir& fir : recipe.firs) {
            if (fir.terms() > kLongestFloatSum) return false;
        }
    }
    const double error = roundingError(recipe, lanes);
    return error <= rounding() && error + kernelError <= total();
}

}  // namespace cv::extbinomial::detail
