// A blur that leaves samples out is that of the valid ones over that of their weights.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

/// Calls `use(x, value, validity)` for units that cover a row. Validity is positive where the mask is and the
/// value is finite.
template <class Math, class Pixel, class Use>
EXTB_INLINE void forEachMasked(const MaskedRow row, Index width, const Use& use) {
    forEachUnit<typename Math::Unit>(0, width, [&](Index x) EXTB_INLINE_LAMBDA {
        const Pixel* pixels = reinterpret_cast<const Pixel*>(row.pixels) + x;
        const auto value = Math::load(pixels);
        auto validity = Math::load(row.mask + x);
        // NOLINTNEXTLINE(misc-redundant-expression): NaN for all that is not finite
        if constexpr (!std::is_integral_v<Pixel>) validity = validity + (value - value);
        use(x, value, validity);
    });
}

template <class Math, class Unit>
EXTB_INLINE Unit ifPositive(const Unit& test, Unit then, const Unit& otherwise) {
    EXTB_UNROLL
    for (int i = 0; i < Unit::kVectors; ++i) {
        then.part[i] = Math::Set::ifPositive(test.part[i], then.part[i], otherwise.part[i]);
    }
    return then;
}

template <class Math, class Pixel>
void readValid(MaskedRow row, bool asWeights, Byte* out, Index width) {
    using Unit = typename Math::Unit;
    const Unit one = Unit::all(Math::splat(1));
    forEachMasked<Math, Pixel>(row, width,
                               [=](Index x, const Unit& value, const Unit& validity) EXTB_INLINE_LAMBDA {
                                   prefetch(reinterpret_cast<const Pixel*>(row.pixels) + x, 16);
                                   ifPositive<Math>(validity, asWeights ? one : value, Unit::zero())
                                       .store(reinterpret_cast<typename Math::Work*>(out) + x);
                               });
}

template <class Math, class Pixel>
void divideValid(MaskedRow row, const Byte* sums, const Byte* weights, bool fill, Byte* out, Index width) {
    using Unit = typename Math::Unit;
    forEachMasked<Math, Pixel>(row, width,
                               [=](Index x, const Unit& value, const Unit& validity) EXTB_INLINE_LAMBDA {
                                   const Index at = x * Index{sizeof(typename Math::Work)};
                                   const Unit weight = Unit::load(weights + at);
                                   Unit mean = Unit::load(sums + at);
                                   EXTB_UNROLL
                                   for (int i = 0; i < Unit::kVectors; ++i)
                                       mean.part[i] = mean.part[i] / weight.part[i];
                                   Pixel* to = reinterpret_cast<Pixel*>(out) + x;
                                   prefetch(reinterpret_cast<const Pixel*>(row.pixels) + x, 16);
                                   prefetch(to, 16);
                                   Math::store(to, ifPositive<Math>(fill ? weight : validity, mean, value));
                               });
}

}  // namespace extb
