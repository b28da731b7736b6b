// Multiplies a work row by a gain for each column and one for the row.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

template <class Math>
void scaleRow(const Byte* in, const Byte* columnGains, double rowGain, Byte* out, Index width) {
    using Unit = typename Math::Unit;
    using Work = typename Math::Work;
    const typename Math::Vector gain(static_cast<Work>(rowGain));
    // Six units in the last place of a float, and for doubles as much as their longest sums may err.
    const typename Math::Vector roundedOne(static_cast<Work>(Math::kIsFloat ? 1 + 7.2e-7 : 1 + 5e-13));
    forEachUnit<Unit>(0, width, [&](Index x) {
        const Index at = x * static_cast<Index>(sizeof(Work));
        Unit product = Unit::load(in + at) * (Unit::load(columnGains + at) * gain);
        EXTB_UNROLL
        for (auto& part : product.part) part = Math::Set::atMostOneUpTo(part, roundedOne);
        product.store(out + at);
    });
}

}  // namespace extb
