#include "core/plan/tolerance.hpp"

#include "core/plan/rounding.hpp"

namespace extb {
namespace {

constexpr double kOneLevel = 1.0 / 255;

double derivativeShareOf(Depths depths, Promise promise) {
    // The promise is a share of the largest response, which half the range gives.
    constexpr double kDefault = 2e-3;
    if (promise.accuracy == Accuracy::Given) return std::min(promise.givenShare, kDefault) / 2;
    return isEither(depths, Depth::F64) ? 0 : kDefault / 2;
}

double shareOf(Depths depths, Promise promise) {
    // Past one level nothing gets faster.
    if (promise.accuracy == Accuracy::Given) return std::min(promise.givenShare, kOneLevel);
    if (promise.accuracy == Accuracy::Approximate) return kOneLevel;
    if (promise.accuracy == Accuracy::Exact || isEither(depths, Depth::F64)) return 0;
    if (promise.accuracy == Accuracy::AsOpenCv) return 2e-6;
    if (areBoth(depths, Depth::U8)) return kOneLevel;
    return promise.accuracy == Accuracy::Default ? 1e-4 : 1e-5;
}

}  // namespace

Tolerance::Tolerance(Depths depths, Promise promise, int axes, bool hasDerivative)
    : isEightBit_(areBoth(depths, Depth::U8)),
      whole_(std::max(hasDerivative ? derivativeShareOf(depths, promise) : shareOf(depths, promise),
                      kExactShare)),
      freeRounding_(
          promise.accuracy == Accuracy::Given && depths.output == Depth::F32 ? kSpendable * 1e-6 / axes : 0),
      part_(1.0 / axes),
      axesLeft_(axes),
      share_(kSpendable / axes) {}

Tolerance Tolerance::rest() const {
    Tolerance next = *this;
    next.sharesLeft_ -= share_;
    next.axesLeft_ = std::max(axesLeft_ - 1, 1);
    next.share_ = next.sharesLeft_ / next.axesLeft_;
    return next;
}

Tolerance Tolerance::shrunkTo(double error) const {
    // Where the budget is as small as a float's rounding, a short FIR needs all of it.
    constexpr double kShortFloatFirError = 1e-6;
    const double least = std::min(std::max(kShortFloatFirError / whole_, kShortFirShare), share_);
    return withShare(std::max(error / whole_ + 1e-9, least));
}

bool Tolerance::admits(const AxisRecipe& recipe, WorkType work, double kernelError) const {
    // A longer float sum could move a flat float image by 1e-6.
    constexpr Index kLongestFloatSum = 96;
    Index longestSum = 0;
    recipe.forEachFir(
        {0, 1}, [&](const Fir& fir, Span /*written*/) { longestSum = std::max(longestSum, fir.terms()); });
    if (work == WorkType::Float && !isEightBit_ && longestSum > kLongestFloatSum) return false;

    // Rounding is all that can change a flat image, so all axes together must keep it under half a level.
    const double rounding = roundingError(recipe, work);
    // Moments sum differences, of which it has none but for a border of zeros.
    const bool sumsDifferences = std::holds_alternative<BlockMoments>(recipe.form) &&
                                 (work != WorkType::Fixed || recipe.axis.border != Border::Renormalize);
    if (!sumsDifferences && rounding > flatRounding()) return false;
    return std::max(rounding - freeRounding_, 0.0) + kernelError <= total();
}

}  // namespace extb
