// Adds a share of the local contrast (blurred - source) to the source, and another share of that contrast
// limited to a threshold. It takes the blur's last sum straight from its register.
#pragma once

#include "core/kernels/blend.hpp"

namespace extb {

template <class Math>
class FixedSharpener {
public:
    using Set = typename Math::Set;
    using Unit = typename Math::Unit;
    using Vector = typename Math::Vector;

    explicit EXTB_INLINE FixedSharpener(const SharpenAmounts& amounts)
        : ofContrast_(splat(-amounts.ofContrast * kFixedWeightOne / kHeadroom)),
          ofLimited_(splat(-amounts.ofLimited * kFixedWeightOne / kHeadroom)),
          toLevels_(splat(kFixedWeightOne * kHeadroom / kLevel)),
          high_(splat((amounts.threshold < 255 ? amounts.threshold : 255) * kLevel)),
          low_(splat(0) - high_) {}

    /// The sum is negated, and so are the contrast and the shares here.
    EXTB_INLINE void store(Byte* out, Unit sum, const Byte* source) const {
        EXTB_UNROLL
        for (int i = 0; i < Unit::kVectors; ++i) {
            const Vector level = Set::widenToShort(source + i * Unit::kVectorLanes);
            const Vector contrast = sum.part[i] + (level << kFixedFractionBits);
            const Vector change = Set::mulRound(contrast, ofContrast_) +
                                  Set::mulRound(min(max(contrast, low_), high_), ofLimited_);
            sum.part[i] = level + Set::mulRound(change, toLevels_);
        }
        Set::narrow(out, sum);
    }

private:
    /// The shares must be below 1 for the multiply, so they are scaled down and the sum is scaled up.
    static constexpr double kHeadroom = 2.0 * kMaxFixedSharpenAmount;
    static constexpr double kLevel = 1 << kFixedFractionBits;

    static EXTB_INLINE Vector splat(double value) {
        return Vector(static_cast<std::int16_t>(value + (value < 0 ? -0.5 : 0.5)));
    }

    Vector ofContrast_;
    Vector ofLimited_;
    Vector toLevels_;
    Vector high_;
    Vector low_;
};

template <class Math>
class RealSharpener {
public:
    using Unit = typename Math::Unit;
    using Vector = typename Math::Vector;
    using Work = typename Math::Work;

    explicit EXTB_INLINE RealSharpener(const SharpenAmounts& amounts)
        : ofLimited_(static_cast<Work>(amounts.ofContrast + amounts.ofLimited)),
          ofExcess_(static_cast<Work>(amounts.ofContrast)),
          high_(static_cast<Work>(amounts.threshold)),
          low_(static_cast<Work>(-amounts.threshold)) {}

    template <class Pixel>
    EXTB_INLINE void store(Pixel* out, const Unit& sum, const Pixel* source) const {
        Unit result = Math::load(source);
        const Unit contrast = sum - result;
        const Unit limited = contrast.clamped(low_, high_);
        // Split at the threshold, so that two large shares do not have to cancel below it.
        Math::addProduct(result, limited, ofLimited_);
        Math::addProduct(result, contrast - limited, ofExcess_);
        if constexpr (std::is_integral_v<Pixel>) {
            // The store saturates, but only what fits a 32-bit integer.
            result = result.clamped(Vector(Work{-65536}), Vector(Work{65536}));
        }
        Math::store(out, result);
    }

private:
    Vector ofLimited_;
    Vector ofExcess_;
    Vector high_;
    Vector low_;
};

template <class Math, class Pixel>
void blendAndSharpen(const Byte* const* rows, BlendTaps taps, const Byte* const* sources,
                     const SharpenAmounts& amounts, Byte* const* out, Index width) {
    using Sharpener =
        std::conditional_t<Math::kType == WorkType::Fixed, FixedSharpener<Math>, RealSharpener<Math>>;
    const Sharpener sharpener(amounts);
    forEachBlend<Math>(rows, taps, width, [=](int row, Index x, const auto& sums) EXTB_INLINE_LAMBDA {
        const Pixel* source = reinterpret_cast<const Pixel*>(sources[row]);
        Pixel* to = reinterpret_cast<Pixel*>(out[row]);
        prefetch(source + x, kAheadInManyRows);
        prefetch(to + x, kAheadInManyRows);
        EXTB_UNROLL
        for (const auto& sum : sums) {
            sharpener.store(to + x, sum, source + x);
            x += Math::Unit::kLanes;
        }
    });
}

}  // namespace extb
