#include "core/plan/tolerance.hpp"

#include "core/plan/forms/rules.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

/// A flat float image is promised to stay flat to this share of its value.
constexpr double kFloatRounding = 1e-6;

/// For each axis. Without it, floats that are promised 1e-6 would take doubles, at twice the time.
double freeRoundingOf(Depths depths, const Promise& promise, double fraction) {
    // The bound is for the day when every addition rounds by all that it can, and the same way.
    constexpr int kFloatRoundings = 64;
    if (promise.wantsOpenCvBytes) return fraction * kFloatRounding;
    const double ofFloats = kFloatRoundings * oneRounding(WorkType::Float);
    return depths.output == Depth::F32 ? ofFloats : std::min(ofFloats, fraction * promise.shareOfRounding);
}

}  // namespace

Tolerance::Tolerance(Depths depths, const Promise& promise, int axes)
    : promise_(promise),
      isEightBit_(areBoth(depths, Depth::U8)),
      writesReals_(isReal(depths.output)),
      promised_(std::max(promise.share, kExactShare)),
      freeRounding_(needsDoubles() ? kExactShare : freeRoundingOf(depths, promise, kSpendable / axes)),
      axes_(axes),
      axesLeft_(axes),
      fraction_(kSpendable / axes) {}

void Tolerance::spend(double error) {
    fractionLeft_ -= error / promised_;
    fraction_ = fractionLeft_ / axesLeft_;
}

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

double Tolerance::negligible() const {
    if (isFaithful()) return 0;
    // They count twice, and so use a thousandth of the promise. Half a float's last bit is little enough for
    // 16 bits too, and keeps their kernels as short.
    return std::max(promised_ / 2000, promised_ > 1e-5 ? 5e-8 : 0);
}

bool Tolerance::admits(const AxisRecipe& recipe, WorkType work, double kernelError) const {
    // Equal terms all round the same way, so a longer sum could move a flat float image by kFloatRounding.
    constexpr Index kLongestFloatSum = 96;
    const Rounding rounding = roundingOf(recipe, work);
    if (work == WorkType::Float && writesReals_ && rounding.longestSum > kLongestFloatSum) return false;
    return rounding.onFlatImage <= flatRounding() && counted(rounding.onAnyImage) + kernelError <= total();
}

}  // namespace extb
