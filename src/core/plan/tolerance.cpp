#include "core/plan/tolerance.hpp"

#include "core/plan/rounding.hpp"

namespace extb {

bool Tolerance::admits(const AxisRecipe& recipe, WorkType work, double kernelError) const {
    // A longer float sum could move a flat float image by 1e-6.
    constexpr Index kLongestFloatSum = 96;
    Index longestSum = 0;
    recipe.forEachFir(
        {0, 1}, [&](const Fir& fir, Span /*written*/) { longestSum = std::max(longestSum, fir.terms()); });
    if (work == WorkType::Float && !isEightBit_ && longestSum > kLongestFloatSum) return false;
    const double error = roundingError(recipe, work);
    return error <= rounding() && error + kernelError <= total();
}

}  // namespace extb
