#include "core/plan/tolerance.hpp"

#include "core/plan/forms/rules.hpp"

namespace extb {
namespace {

constexpr double kOneLevel = 1.0 / 255;
/// A flat float image is promised to stay flat to this share of its value.
constexpr double kFloatRounding = 1e-6;

double derivativeShareOf(Depths depths, Promise promise) {
    // The promise is a share of the largest response: the kernel's summed magnitude times only half the
    // range.
    constexpr double kDefault = 2e-3;
    if (promise.accuracy == Accuracy::Given) return std::min(promise.givenShare, kDefault) / 2;
    return isEither(depths, Depth::F64) ? 0 : kDefault / 2;
}

/// The table of promises in docs/reference.md.
double shareOf(Depths depths, Promise promise) {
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
      promised_(std::max(hasDerivative ? derivativeShareOf(depths, promise) : shareOf(depths, promise),
                         kExactShare)),
      // Else a caller who asks floats for 1e-6 would get doubles, at twice the time.
      freeRounding_(promise.accuracy == Accuracy::Given && depths.output == Depth::F32
                        ? kSpendable * kFloatRounding / axes
                        : 0),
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
    return rounding.onFlatImage <= flatRounding() &&
           std::max(rounding.onAnyImage - freeRounding_, 0.0) + kernelError <= total();
}

}  // namespace extb
