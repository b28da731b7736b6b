// Adds a share of the local contrast (blurred - source) to the source: one share up to a threshold,
// another for what lies past it.
#pragma once

#include "kernels/arithmetic.hpp"

namespace cv::extbinomial::detail {

template <class Math>
void sharpenFixed(const Byte* blurred, const Byte* source, const SharpenAmounts& amounts, Byte* out,
                  Index width) {
    using Set = typename Math::Set;
    using Unit = typename Math::Unit;
    using Vector = typename Math::Vector;
    const auto splat = [](double value) {
        return Vector(static_cast<std::int16_t>(value + (value < 0 ? -0.5 : 0.5)));
    };
    // The shares must be below 1 for the multiply, so they are scaled down and the sum is scaled up.
    constexpr double kHeadroom = 2.0 * kMaxFixedSharpenAmount;
    constexpr double kLevel = 1 << kFixedFractionBits;
    const Vector below = splat(amounts.belowThreshold * kFixedWeightOne / kHeadroom);
    const Vector above = splat(amounts.aboveThreshold * kFixedWeightOne / kHeadroom);
    const Vector toLevels = splat(kFixedWeightOne * kHeadroom / kLevel);
    const Vector high = splat((amounts.threshold < 255 ? amounts.threshold : 255) * kLevel);
    const Vector low = splat(0) - high;

    forEachUnit<Unit>(0, width, [&](Index x) {
        Unit result = Unit::load(reinterpret_cast<const std::int16_t*>(blurred) + x);
        EXTB_UNROLL
        for (int i = 0; i < Unit::kVectors; ++i) {
            const Vector level = Set::widenToShort(source + x + i * Unit::kVectorLanes);
            const Vector contrast = result.part[i] - (level << kFixedFractionBits);
            const Vector slight = min(max(contrast, low), high);
            const Vector change = Set::mulRound(slight, below) + Set::mulRound(contrast - slight, above);
            result.part[i] = level + Set::mulRound(change, toLevels);
        }
        Set::narrow(out + x, result);
    });
}

template <class Math, class Pixel>
void sharpenReal(const Byte* blurred, const Byte* source, const SharpenAmounts& amounts, Byte* out,
                 Index width) {
    using Unit = typename Math::Unit;
    using Vector = typename Math::Vector;
    using Work = typename Math::Work;
    const Vector below(static_cast<Work>(amounts.belowThreshold));
    const Vector above(static_cast<Work>(amounts.aboveThreshold));
    const Vector high(static_cast<Work>(amounts.threshold));
    const Vector low(static_cast<Work>(-amounts.threshold));

    forEachUnit<Unit>(0, width, [&](Index x) {
        Unit result = Math::load(reinterpret_cast<const Pixel*>(source) + x);
        const Unit contrast = Unit::load(reinterpret_cast<const Work*>(blurred) + x) - result;
        const Unit slight = contrast.clamped(low, high);
        Math::addProduct(result, slight, below);
        Math::addProduct(result, contrast - slight, above);
        if constexpr (std::is_integral_v<Pixel>) {
            // The store saturates, but only what fits a 32-bit integer.
            result = result.clamped(Vector(Work{-65536}), Vector(Work{65536}));
        }
        Math::store(reinterpret_cast<Pixel*>(out) + x, result);
    });
}

}  // namespace cv::extbinomial::detail
