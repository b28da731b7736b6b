// A blur that leaves samples out is that of the valid ones over that of their weights. Validity is a byte for
// each sample, 1 or 0, and serves as its weight.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

template <class Math, class Unit>
EXTB_INLINE Unit ifPositive(const Unit& test, Unit then, const Unit& otherwise) {
    EXTB_UNROLL
    for (int i = 0; i < Unit::kVectors; ++i) {
        then.part[i] = Math::Set::ifPositive(test.part[i], then.part[i], otherwise.part[i]);
    }
    return then;
}

template <class Math, class Pixel>
void findValid(const MaskedRow row, Byte* validity, Index width) {
    using Unit = typename Math::Unit;
    if constexpr (std::is_integral_v<Pixel>) {
        for (Index x = 0; x < width; ++x) validity[x] = row.mask[x] != 0 ? 1 : 0;
        return;
    }
    const auto* pixels = reinterpret_cast<const Pixel*>(row.pixels);
    forEachUnit<Unit>(0, width, [=](Index x) EXTB_INLINE_LAMBDA {
        prefetch(pixels + x, kAheadInOneRow);
        prefetch(validity + x, kAheadInManyRows);
        // Zero times anything that is not finite is NaN.
        const Unit test = Math::load(row.mask + x) + Math::load(pixels + x) * Math::splat(0);
        const Unit weight = ifPositive<Math>(test, Unit::all(Math::splat(1)), Unit::zero());
        Math::Set::narrow(validity + x, Math::Set::truncate(Math::toFloats(weight)));
    });
}

template <class Math, class Pixel>
void readValid(const MaskedRow row, Byte* out, Index width) {
    using Unit = typename Math::Unit;
    const auto* pixels = reinterpret_cast<const Pixel*>(row.pixels);
    forEachUnit<Unit>(0, width, [=](Index x) EXTB_INLINE_LAMBDA {
        if constexpr (std::is_integral_v<Pixel>) prefetch(pixels + x, kAheadInOneRow);  // findValid has not
        const Unit value = Math::load(pixels + x);
        ifPositive<Math>(Math::load(row.mask + x), value, Unit::zero())
            .store(reinterpret_cast<typename Math::Work*>(out) + x);
    });
}

template <class Math, class Pixel>
void divideValid(const MaskedRow row, const Byte* sums, const Byte* weights, bool fill, Byte* out,
                 Index width) {
    using Unit = typename Math::Unit;
    forEachUnit<Unit>(0, width, [=](Index x) EXTB_INLINE_LAMBDA {
        const Index at = x * Index{sizeof(typename Math::Work)};
        const Unit weight = Unit::load(weights + at);
        Unit result = Unit::load(sums + at);
        EXTB_UNROLL
        for (int i = 0; i < Unit::kVectors; ++i) {
            result.part[i] = Math::Set::divide(result.part[i], weight.part[i]);
        }
        if (row.mask != nullptr) {
            const Pixel* own = reinterpret_cast<const Pixel*>(row.pixels) + x;
            prefetch(own, kAheadInOneRow);
            result = ifPositive<Math>(fill ? weight : Math::load(row.mask + x), result, Math::load(own));
        }
        Pixel* to = reinterpret_cast<Pixel*>(out) + x;
        prefetch(to, kAheadInOneRow);
        Math::store(to, result);
    });
}

}  // namespace extb
