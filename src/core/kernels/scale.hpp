// Multiplies work by the gains of a renormalising border, in place.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

/// Replaces each vector of a row by `change(vector, x)`, once, although the last one overlaps its neighbour.
template <class Math, class Change>
EXTB_INLINE void changeInPlace(Byte* row, Index width, const Change& change) {
    using Vector = typename Math::Vector;
    constexpr auto kLanes = static_cast<Index>(Vector::size);
    EXTB_ASSERT(width >= kLanes);
    auto* samples = reinterpret_cast<typename Math::Work*>(row);
    const auto changed = [&](Index x)
                             EXTB_INLINE_LAMBDA { return change(Vector::load_unaligned(samples + x), x); };
    const Vector last = changed(width - kLanes);
    for (Index x = 0; x < width - kLanes; x += kLanes) changed(x).store_unaligned(samples + x);
    last.store_unaligned(samples + width - kLanes);
}

template <class Math>
EXTB_INLINE auto realProduct(typename Math::Vector value, typename Math::Vector gain) {
    // Six units in the last place of a float, and for doubles as much as their longest sums may err.
    const typename Math::Vector roundedOne(
        static_cast<typename Math::Work>(Math::kIsFloat ? 1 + 7.2e-7 : 1 + 5e-13));
    return Math::Set::atMostOneUpTo(value * gain, min(gain, roundedOne));  // a gain of 1 changes nothing
}

template <class Math>
void scaleRow(Byte* row, double gain, Index width) {
    using Vector = typename Math::Vector;
    using Work = typename Math::Work;
    if constexpr (Math::kType == WorkType::Fixed) {
        // A row far outside the image has a large gain, which must not carry its rounding past 16 bits.
        constexpr double kLargest = kFixedWeightOne - 2;
        gain = gain < kLargest ? gain : kLargest;
        const auto integral = static_cast<Work>(gain);
        const Vector fraction(static_cast<Work>((gain - integral) * kFixedWeightOne));
        const Vector limit(static_cast<Work>(kLargest / (gain > 1 ? gain : 1)));
        changeInPlace<Math>(row, width, [=](Vector value, Index /*x*/) EXTB_INLINE_LAMBDA {
            value = min(value, limit);
            return value * Vector(integral) + Math::Set::mulRound(value, fraction);
        });
    } else {
        changeInPlace<Math>(row, width,
                            [factor = Vector(static_cast<Work>(gain))](Vector value, Index /*x*/)
                                EXTB_INLINE_LAMBDA { return realProduct<Math>(value, factor); });
    }
}

template <class Math>
void scaleColumns(Byte* row, const Byte* gains, Index width) {
    using Vector = typename Math::Vector;
    changeInPlace<Math>(row, width, [gains](Vector value, Index x) EXTB_INLINE_LAMBDA {
        const Vector gain = Vector::load_unaligned(reinterpret_cast<const typename Math::Work*>(gains) + x);
        if constexpr (Math::kType == WorkType::Fixed) {
            const Vector halfOfMore = Math::Set::mulRound(value, gain);
            return value + halfOfMore + halfOfMore;
        } else {
            return realProduct<Math>(value, gain);
        }
    });
}

}  // namespace extb
