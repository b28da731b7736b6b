#include "core/engine/rows/dense_slice.hpp"

#include <cstring>
#include <utility>

#include "core/base/depths.hpp"

namespace extb {
namespace {

using Eight = std::uint64_t;
constexpr Index kEight = sizeof(Eight);

/// Repeats each byte `channels` times, and may write eight too many.
void spreadOverChannels(const Byte* from, Index pixels, Index channels, Byte* to) {
    for (Index x = 0; x < pixels;) {
        // Masks are mostly long runs.
        const Eight same = from[x] * (~Eight{0} / 255);
        Index end = x;
        while (end + kEight <= pixels && std::memcmp(from + end, &same, kEight) == 0) end += kEight;
        if (end > x || channels > kEight) {
            end = std::max(end, x + 1);
            std::fill(to + x * channels, to + end * channels, from[x]);
            x = end;
            continue;
        }
        for (end = std::min(x + kEight, pixels); x < end; ++x) {
            const Eight own = from[x] * (~Eight{0} / 255);
            std::memcpy(to + x * channels, &own, kEight);
        }
    }
}

}  // namespace

DenseSlice::DenseSlice(Scratch& scratch, RowLayout layout, Depth wanted)
    : layout_(std::move(layout)),
      wanted_(wanted),
      needsCopy_(wanted != layout_.depth || !isDense(layout_.axes, sampleBytes(wanted))),
      copy_(scratch.reserve(needsCopy_ ? countOf(layout_.axes) * sampleBytes(wanted) + kEight : 0)) {}

const Byte* DenseSlice::copyOf(const Byte* first) const {
    Byte* copy = copy_.data();
    if (std::exchange(copied_, first) == first) return copy;
    const StridedAxes& axes = layout_.axes;
    if (wanted_ != layout_.depth) {
        gatherRows(&first, layout_, &copy, 1, wanted_ == Depth::F32 ? WorkType::Float : WorkType::Double);
    } else if (wanted_ == Depth::U8 && axes.size() == 2 && axes[0].stride == 1 && axes[1].stride == 0) {
        spreadOverChannels(first, axes[0].count, axes[1].count, copy);
    } else {
        gatherRows(&first, layout_, &copy, 1);
    }
    return copy;
}

}  // namespace extb
