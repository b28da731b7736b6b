#include "core/engine/rows/strided_copy.hpp"

#include <array>

#include "core/base/depths.hpp"
#include "core/base/prefetch.hpp"

namespace extb {
namespace {

template <int N>
using Count = std::integral_constant<int, N>;

/// Calls `copy(row)(offset, stride, index, count)` for a few samples at a time, with their byte offsets in
/// the strided row and the first one's index in the dense row.
template <class Sample, class Copy>
class SampleWalk {
public:
    SampleWalk(const StridedAxes& axes, const Byte* const* stridedRows, Index rows, const Copy& copy)
        : axes_(axes),
          stridedRows_(stridedRows),
          rows_(rows),
          // As in a volume in Fortran order, where one cache line holds a sample of each row.
          rowsInterleave_(rows > 1 && std::abs(stridedRows[rows / 2] - stridedRows[rows / 2 - 1]) <
                                          std::abs(axes.back().stride)),
          copy_(copy) {}

    void run() const { walk(0, 0, 0); }

private:
    void walk(std::size_t axis, Index offset, Index index) const {
        const auto [count, stride] = axes_[axis];
        if (axis + 1 == axes_.size()) {
            return rowsInterleave_ ? interleavedLine(count, stride, offset, index * count)
                                   : line(count, stride, offset, index * count);
        }
        for (Index i = 0; i < count; ++i) walk(axis + 1, offset + i * stride, index * count + i);
    }

    void line(Index count, Index stride, Index offset, Index index) const {
        constexpr auto kAdjacent = static_cast<Index>(sizeof(Sample));
        for (Index row = 0; row < rows_; ++row) {
            const auto copy = copy_(row);
            if (stride == kAdjacent) {  // a loop of its own, which the compiler vectorises
                for (Index i = 0; i < count; ++i) copy(offset + i * kAdjacent, 0, index + i, Count<1>());
            } else {
                for (Index i = 0; i < count; ++i) copy(offset + i * stride, 0, index + i, Count<1>());
            }
        }
    }

    /// Each step misses the cache, further apart than the CPU looks ahead by itself.
    void interleavedLine(Index count, Index stride, Index offset, Index index) const {
        constexpr int kAtOnce = 4;
        const Index lead = std::min<Index>(count, 16);
        const Index toNextLine = axes_.size() > 1 ? axes_[axes_.size() - 2].stride - count * stride : 0;
        const auto copySome = [&](Index i, auto some) {
            for (Index later = i + lead; later < i + lead + some; ++later) {
                const Index ahead = offset + later * stride + (later < count ? 0 : toNextLine);
                for (const Index row : {Index{0}, rows_ / 2, rows_ - 1}) prefetchAt(stridedRows_[row], ahead);
            }
            for (Index row = 0; row < rows_; ++row) copy_(row)(offset + i * stride, stride, index + i, some);
        };
        Index i = 0;
        for (; i + kAtOnce <= count; i += kAtOnce) copySome(i, Count<kAtOnce>());
        for (; i < count; ++i) copySome(i, Count<1>());
    }

    const StridedAxes& axes_;
    const Byte* const* stridedRows_;
    Index rows_;
    bool rowsInterleave_;
    const Copy& copy_;
};

template <class Sample, class Out, int Shift = 0>
void gather(const Byte* const* from, const RowLayout& layout, Byte* const* to, Index rows) {
    const auto copy = [from, to](Index row) {
        return [in = from[row], out = reinterpret_cast<Out*>(to[row])](Index offset, Index stride,
                                                                       Index index, auto count) {
            std::array<Out, count> samples;  // so that they are stored as one
            for (int i = 0; i < count; ++i) {
                const auto sample =
                    static_cast<Out>(*reinterpret_cast<const Sample*>(in + offset + i * stride));
                samples[i] = Shift == 0 ? sample : static_cast<Out>(sample * (1 << Shift));
            }
            for (int i = 0; i < count; ++i) out[index + i] = samples[i];
        };
    };
    SampleWalk<Sample, decltype(copy)>(layout.axes, from, rows, copy).run();
}

}  // namespace

RowLayout::RowLayout(const StridedAxes& rowAxes, Depth samples)
    : axes(merged(rowAxes, sampleBytes(samples))), depth(samples) {}

void gatherRows(const Byte* const* from, const RowLayout& layout, Byte* const* to, Index rows,
                WorkType work) {
    if (work == WorkType::Fixed) {
        return gather<Byte, std::int16_t, kFixedFractionBits>(from, layout, to, rows);
    }
    withSampleType(layout.depth, [&](auto sample) {
        using Sample = decltype(sample);
        (work == WorkType::Float ? gather<Sample, float> : gather<Sample, double>)(from, layout, to, rows);
    });
}

void gatherRows(const Byte* const* from, const RowLayout& layout, Byte* const* to, Index rows) {
    withSampleType(layout.depth,
                   [&](auto sample) { gather<decltype(sample), decltype(sample)>(from, layout, to, rows); });
}

void scatterRows(const Byte* const* from, Byte* const* to, const RowLayout& layout, Index rows) {
    withSampleType(layout.depth, [&](auto sample) {
        using Sample = decltype(sample);
        const auto copy = [from, to](Index row) {
            return [in = reinterpret_cast<const Sample*>(from[row]), out = to[row]](
                       Index offset, Index stride, Index index, auto count) {
                for (int i = 0; i < count; ++i) {
                    *reinterpret_cast<Sample*>(out + offset + i * stride) = in[index + i];
                }
            };
        };
        SampleWalk<Sample, decltype(copy)>(layout.axes, to, rows, copy).run();
    });
}

}  // namespace extb
