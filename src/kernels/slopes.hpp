// The gradient of blurred rows, and its length.
#pragma once

#include <cstring>

#include "kernels/arithmetic.hpp"

namespace cv::extbinomial::detail {

/// Calls `use(x, dx, dy)` with float vectors that cover the row.
template <class Math, class Use>
EXTB_INLINE void forEachSlope(const Neighbours rows, Index width, const Use& use) {
    using Unit = typename Math::Unit;
    using Work = typename Math::Work;
    const typename Math::Vector scaleX(Work{0.5});
    const typename Math::Vector scaleY(static_cast<Work>(rows.scaleY));
    forEachUnit<Unit>(0, width, [&](Index x) {
        const Index at = x * static_cast<Index>(sizeof(Work));
        use(x, Math::toFloats((Unit::load(rows.right + at) - Unit::load(rows.left + at)) * scaleX),
            Math::toFloats((Unit::load(rows.below + at) - Unit::load(rows.above + at)) * scaleY));
    });
}

template <class Math>
void slopes(const Neighbours& rows, float* dx, float* dy, Index width) {
    using Floats = typename Math::Floats;
    forEachSlope<Math>(rows, width, [dx, dy](Index x, Floats across, Floats down) {
        across.store_unaligned(dx + x);
        down.store_unaligned(dy + x);
    });
}

template <class Math>
void slopeLength(const Neighbours& rows, int channels, float* scratch, float* out, Index columns) {
    using Floats = typename Math::Floats;
    if (channels == 1) {
        forEachSlope<Math>(rows, columns, [out](Index x, Floats across, Floats down) {
            sqrt(across * across + down * down).store_unaligned(out + x);
        });
        return;
    }

    forEachSlope<Math>(rows, columns * channels, [scratch](Index x, Floats across, Floats down) {
        (across * across + down * down).store_unaligned(scratch + x);
    });
    for (Index x = 0; x < columns; ++x) {
        float sum = 0;
        for (int channel = 0; channel < channels; ++channel) sum += scratch[x * channels + channel];
        scratch[x] = sum;
    }
    const Floats share(1.0F / static_cast<float>(channels));
    for (Index x = 0; x < columns; x += static_cast<Index>(Floats::size)) {
        sqrt(Floats::load_unaligned(scratch + x) * share).store_unaligned(scratch + x);
    }
    std::memcpy(out, scratch, static_cast<std::size_t>(columns) * sizeof(float));
}

}  // namespace cv::extbinomial::detail
