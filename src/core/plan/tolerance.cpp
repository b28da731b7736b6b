#include "core/plan/tolerance.hpp"

#include "core/plan/forms/rules.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

constexpr double kOneLevel = 1.0 / 255;
/// A flat float image is promised to stay flat to this share of its value.
constexpr double kFloatRounding = 1e-6;

/// The largest share that is promised together with the reach and the tails.
constexpr double kFaithfulShare = 1e-6;
constexpr double kShareOfTail = 1e-3;
/// Weights that are each off by this share move their mean by half of it, as a share of the range. 1% is
/// promised.
constexpr double kShareOfFillingTap = 1.6e-2;
/// "Rounding only": a long sum of doubles may err nearly as much by itself.
constexpr double kExactShare = 1e-13;

/// The tables of promises in docs/reference.md.
double usualShareOf(Depths depths, Accuracy accuracy) {
    if (accuracy == Accuracy::Approximate) return kOneLevel;
    if (accuracy == Accuracy::Given || accuracy == Accuracy::Exact || isEither(depths, Depth::F64)) return 0;
    if (accuracy == Accuracy::AsOpenCv) return kFaithfulShare;
    if (areBoth(depths, Depth::U8)) return kOneLevel;
    if (accuracy == Accuracy::StandIn) return isEither(depths, Depth::F32) ? kFaithfulShare : 1.0 / 65535;
    return accuracy == Accuracy::Default ? 1e-4 : 1e-5;
}

double shareOf(Depths depths, Promise promise) {
    return std::max(usualShareOf(depths, promise.accuracy), std::min(promise.givenShare, kOneLevel));
}

/// Of the largest response.
double derivativeShareOf(Depths depths, Promise promise) {
    constexpr double kDefault = 2e-3;
    const double usual = promise.accuracy == Accuracy::Given     ? 0
                         : isEither(depths, Depth::F64)          ? 1e-12
                         : promise.accuracy == Accuracy::StandIn ? 1e-5
                                                                 : kDefault;
    return std::max(usual, std::min(promise.givenShare, kDefault));
}

/// For each axis. Without it, floats that are promised 1e-6 would take doubles, at twice the time.
double freeRoundingOf(Depths depths, Promise promise, double fraction) {
    // The bound is for the day when every addition rounds by all that it can, and the same way.
    constexpr int kFloatRoundings = 64;
    if (promise.accuracy == Accuracy::AsOpenCv) return fraction * kFloatRounding;
    const bool hasShare = promise.accuracy == Accuracy::Given || promise.accuracy == Accuracy::StandIn;
    return hasShare && depths.output == Depth::F32 ? kFloatRoundings * oneRounding(WorkType::Float) : 0;
}

}  // namespace

Tolerance::Tolerance(Depths depths, Promise promise, int axes, bool hasDerivative, Means means)
    : isEightBit_(areBoth(depths, Depth::U8)),
      isFaithful_(means == Means::InHoles || shareOf(depths, promise) <= kFaithfulShare),
      isForMeans_(means != Means::None),
      ofFaithfulTap_(shareOf(depths, promise) <= kFaithfulShare ? kShareOfTail : kShareOfFillingTap),
      // The largest response is the kernel's summed magnitude times only half the range.
      promised_(std::max(hasDerivative ? derivativeShareOf(depths, promise) / 2 : shareOf(depths, promise),
                         kExactShare)),
      freeRounding_(needsDoubles() ? kExactShare : freeRoundingOf(depths, promise, kSpendable / axes)),
      axes_(axes),
      axesLeft_(axes),
      fraction_(kSpendable / axes) {}

Tolerance Tolerance::rest() const {
    Tolerance next = *this;
    next.fractionLeft_ -= fraction_;
    next.axesLeft_ = std::max(axesLeft_ - 1, 1);
    next.fraction_ = next.fractionLeft_ / next.axesLeft_;
    return next;
}

Tolerance Tolerance::shrunkTo(double error) const {
    // A short FIR must still fit. In fixed work findDirectFir allows it 17 roundings and 16 rounded weights,
    // which is 0.13 of a level. In floats it needs kFloatRounding, which may be all that there is.
    constexpr double kShortFirFraction = 0.14;
    const double forShortFir = std::min(std::max(kFloatRounding / promised_, kShortFirFraction), fraction_);
    Tolerance shrunk = *this;
    shrunk.fraction_ =
        std::max(error / promised_ + 1e-9, forShortFir);  // so that total() is not just below `error`
    return shrunk;
}

bool Tolerance::admits(const AxisRecipe& recipe, WorkType work, double kernelError) const {
    // Equal terms all round the same way, so a longer sum could move a flat float image by kFloatRounding.
    constexpr Index kLongestFloatSum = 96;
    const Rounding rounding = roundingOf(recipe, work);
    if (work == WorkType::Float && !isEightBit_ && rounding.longestSum > kLongestFloatSum) return false;
    return rounding.onFlatImage <= flatRounding() && counted(rounding.onAnyImage) + kernelError <= total();
}

}  // namespace extb
