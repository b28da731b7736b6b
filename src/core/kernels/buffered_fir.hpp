// The vertical FIR for windows that outgrow the level 2 cache, such as a volume's slices. A few cache lines
// of every row are copied into one buffer, and all outputs are summed from there. So each line is fetched
// once for many outputs, and rows a power of two apart, which share their cache sets, no longer push each
// other out.
#pragma once

#include "core/kernels/fir.hpp"

namespace extb {

/// Gives the bytes of verticalFir. The outputs read at most kMaxBufferedRows rows in all.
template <class Math, class In>
void bufferedVerticalFir(const Byte* const* rows, int stride, const FirTaps taps, Byte* const* out,
                         int outputs, Index width) {
    using Unit = typename Math::Unit;
    using Work = typename Math::Work;
    constexpr Index kLeastPitch = 4 * kMaxVectorBytes;
    constexpr Index kWorkBytes = sizeof(Work);
    constexpr Index kRowsAhead = 4;  // on a volume with a Zen 3, 2 or 8 are within 5%, and 0 costs 21%
    alignas(kMaxVectorBytes) Byte buffer[kMaxBufferedRows * kLeastPitch];

    const Index height = taps.last + 1 + Index{outputs - 1} * stride;
    EXTB_ASSERT(height <= kMaxBufferedRows && width >= Unit::kLanes);
    const Index pitch = height <= kMaxBufferedRows * 3 / 8 ? 2 * kLeastPitch : kLeastPitch;
    const Index samples = pitch / kWorkBytes;
    const Byte* copies[kMaxBufferedRows];
    for (Index y = 0; y < height; ++y) copies[y] = buffer + y * pitch;
    Byte* to[kMaxCellRows];
    for (Index x = 0; x < width; x += samples) {
        if (width - x < Unit::kLanes) x = width - Unit::kLanes;
        const Index count = width - x < samples ? width - x : samples;
        const auto lines = static_cast<std::uintptr_t>(count * Index{sizeof(In)} / kCacheLineBytes);
        for (Index y = 0; y < height; ++y) {
            // Past the last row come the first ones of the next columns.
            const bool isNextColumns = y + kRowsAhead >= height;
            const Byte* ahead = rows[isNextColumns ? (y + kRowsAhead) % height : y + kRowsAhead];
            for (std::uintptr_t i = 0; i < lines; ++i) {
                prefetch(reinterpret_cast<const In*>(ahead) + x, isNextColumns ? lines + i : i);
            }
            const In* from = reinterpret_cast<const In*>(rows[y]) + x;
            forEachUnit<Unit>(0, count, [&](Index i) EXTB_INLINE_LAMBDA {
                Math::load(from + i).store(buffer + y * pitch + i * kWorkBytes);
            });
        }
        for (Index i = 0; i < outputs; ++i) to[i] = out[i] + x * kWorkBytes;
        verticalFir<Math, Work>(copies, stride, taps, to, outputs, count);
    }
}

}  // namespace extb
