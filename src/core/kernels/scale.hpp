// Multiplies a work row by a gain for each column and one for the row.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

template <class Math>
void scaleRow(const Byte* in, const Byte* columnGains, double rowGain, Byte* out, Index width) {
    using Unit = typename Math::Unit;
    using Work = typename Math::Work;
    const typename Math::Vector gain(static_cast<Work>(rowGain));
    forEachUnit<Unit>(0, width, [&](Index x) {
        const Index at = x * static_cast<Index>(sizeof(Work));
        (Unit::load(in + at) * (Unit::load(columnGains + at) * gain)).store(out + at);
    });
}

}  // namespace extb
