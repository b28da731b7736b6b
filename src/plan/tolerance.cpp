#include "plan/tolerance.hpp"

#include "plan/rounding.hpp"

namespace cv::extbinomial::detail {

bool Tolerance::admits(const AxisRecipe& recipe, Lanes lanes, double kernelError) const {
    // A longer float sum could move a flat float image by 1e-6.
    constexpr Index kLongestFloatSum = 96;
    if (lanes == Lanes::Float && !isEightBit_) {
        const auto isLong = [](const Fir& fir) { return fir.terms() > kLongestFloatSum; };
        if (std::any_of(recipe.firs.begin(), recipe.firs.end(), isLong) ||
            (recipe.rim && isLong(*recipe.rim))) {
            return false;
        }
    }
    const double error = roundingError(recipe, lanes);
    return error <= rounding() && error + kernelError <= total();
}

}  // namespace cv::extbinomial::detail
