// The gradient of blurred rows, and its length.
#pragma once

#include <cstring>

#include "core/kernels/arithmetic.hpp"

namespace extb {

/// (high - low) * scale, for the unit at sample `x` of two work rows.
template <class Math>
EXTB_INLINE auto slopeAt(const Byte* low, const Byte* high, double scale, Index x) {
    using Unit = typename Math::Unit;
    using Work = typename Math::Work;
    const Index at = x * static_cast<Index>(sizeof(Work));
    const typename Math::Vector factor(static_cast<Work>(scale));
    return Math::toFloats((Unit::load(high + at) - Unit::load(low + at)) * factor);
}

/// Calls `use(x, dx, dy)` with float vectors that cover the row.
template <class Math, class Use>
EXTB_INLINE void forEachSlope(const Neighbours rows, Index width, const Use& use) {
    forEachUnit<typename Math::Unit>(0, width, [&](Index x) {
        use(x, slopeAt<Math>(rows.left, rows.right, 0.5, x),
            slopeAt<Math>(rows.above, rows.below, rows.scaleY, x));
    });
}

template <class Math>
void slopes(const Neighbours& rows, float* dx, float* dy, Index width) {
    using Floats = typename Math::Floats;
    // Inlined, a slope that is not stored is not computed.
    const auto write = [&](auto store) { forEachSlope<Math>(rows, width, store); };
    if (dy == nullptr) return write([dx](Index x, Floats slope, Floats) { slope.store_unaligned(dx + x); });
    if (dx == nullptr) return write([dy](Index x, Floats, Floats slope) { slope.store_unaligned(dy + x); });
    write([dx, dy](Index x, Floats slopeX, Floats slopeY) {
        slopeX.store_unaligned(dx + x);
        slopeY.store_unaligned(dy + x);
    });
}

template <class Math>
void slopeLength(const Neighbours& rows, int channels, float* scratch, float* out, Index columns) {
    using Floats = typename Math::Floats;
    if (channels == 1) {
        forEachSlope<Math>(rows, columns, [out](Index x, Floats dx, Floats dy) {
            Math::Set::squareRoot(dx * dx + dy * dy).store_unaligned(out + x);
        });
        return;
    }

    forEachSlope<Math>(rows, columns * channels, [scratch](Index x, Floats dx, Floats dy) {
        (dx * dx + dy * dy).store_unaligned(scratch + x);
    });
    // The compiler vectorises this if the count is a constant and the sums go elsewhere.
    const auto sumChannels = [=](int count) EXTB_INLINE_LAMBDA {
        for (Index x = 0; x < columns; ++x) {
            float sum = scratch[x * count];
            for (int channel = 1; channel < count; ++channel) sum += scratch[x * count + channel];
            out[x] = sum;
        }
    };
    constexpr int kUsualChannels = 4;
    if (channels <= kUsualChannels) {
        withCount<kUsualChannels>(channels, [&](auto count) { sumChannels(decltype(count)::value); });
    } else {
        sumChannels(channels);
    }

    // Only the scratch has room for whole vectors.
    const auto bytes = static_cast<std::size_t>(columns) * sizeof(float);
    std::memcpy(scratch, out, bytes);
    const Floats share(1.0F / static_cast<float>(channels));
    for (Index x = 0; x < columns; x += static_cast<Index>(Floats::size)) {
        Math::Set::squareRoot(Floats::load_unaligned(scratch + x) * share).store_unaligned(scratch + x);
    }
    std::memcpy(out, scratch, bytes);
}

}  // namespace extb
