#include "core/plan/tolerance.hpp"

#include "core/plan/rounding.hpp"

namespace extb {
namespace {

constexpr double kOneLevel = 1.0 / 255;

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

Tolerance::Tolerance(Depths depths, Promise promise)
    : isEightBit_(areBoth(depths, Depth::U8)),
      whole_(std::max(shareOf(depths, promise), kExactShare)),
      freeRounding_(promise.accuracy == Accuracy::Given && depths.output == Depth::F32 ? kHalf * 1e-6 : 0) {}

Tolerance Tolerance::shrunkTo(double error) const {
    // Where the budget is as small as a float's rounding, a short FIR needs all of it.
    constexpr double kShortFloatFirError = 1e-6;
    const double least = std::clamp(kShortFloatFirError / whole_, kShortFirShare, kHalf);
    return withShare(std::max(error / whole_ + 1e-9, least));
}

bool Tolerance::admits(const AxisRecipe& recipe, WorkType work, double kernelError) const {
    // A longer float sum could move a flat float image by 1e-6.
    constexpr Index kLongestFloatSum = 96;
    Index longestSum = 0;
    recipe.forEachFir(
        {0, 1}, [&](const Fir& fir, Span /*written*/) { longestSum = std::max(longestSum, fir.terms()); });
    if (work == WorkType::Float && !isEightBit_ && longestSum > kLongestFloatSum) return false;

    // Rounding is all that can change a flat image, so both axes must keep it under half a level.
    const double rounding = roundingError(recipe, work);
    if (rounding > (isEightBit_ ? 0.24 / 255 : 0.24 / 65535)) return false;
    return std::max(rounding - freeRounding_, 0.0) + kernelError <= total();
}

}  // namespace extb
