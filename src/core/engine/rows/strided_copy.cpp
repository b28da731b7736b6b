#include "core/engine/rows/strided_copy.hpp"

#include "core/base/depths.hpp"

namespace extb {
namespace {

/// Calls `copy(row)(offset, index)` for each sample, with its byte offset in the strided row and its index in
/// the dense one.
template <class Sample, class Copy>
class SampleWalk {
public:
    SampleWalk(const StridedAxes& axes, const Byte* const* stridedRows, Index rows, const Copy& copy)
        : axes_(axes),
          rows_(rows),
          // As in a volume in Fortran order, where one cache line holds a sample of each row.
          rowsInterleave_(rows > 1 && std::abs(stridedRows[rows / 2] - stridedRows[rows / 2 - 1]) <
                                          std::abs(axes.back().stride)),
          copy_(copy) {}

    void run() const { walk(0, 0, 0); }

private:
    void walk(std::size_t axis, Index offset, Index index) const {
        const auto [count, stride] = axes_[axis];
        if (axis + 1 == axes_.size()) return line(count, stride, offset, index * count);
        for (Index i = 0; i < count; ++i) walk(axis + 1, offset + i * stride, index * count + i);
    }

    void line(Index count, Index stride, Index offset, Index index) const {
        if (rowsInterleave_) {
            for (Index i = 0; i < count; ++i) {
                for (Index row = 0; row < rows_; ++row) copy_(row)(offset + i * stride, index + i);
            }
            return;
        }
        constexpr auto kAdjacent = static_cast<Index>(sizeof(Sample));
        for (Index row = 0; row < rows_; ++row) {
            const auto copy = copy_(row);
            if (stride == kAdjacent) {  // a loop of its own, which the compiler vectorises
                for (Index i = 0; i < count; ++i) copy(offset + i * kAdjacent, index + i);
            } else {
                for (Index i = 0; i < count; ++i) copy(offset + i * stride, index + i);
            }
        }
    }

    const StridedAxes& axes_;
    Index rows_;
    bool rowsInterleave_;
    const Copy& copy_;
};

template <class Sample, class Out, int Shift = 0>
void gather(const Byte* const* from, const RowLayout& layout, Byte* const* to, Index rows) {
    const auto copy = [from, to](Index row) {
        return [in = from[row], out = reinterpret_cast<Out*>(to[row])](Index offset, Index index) {
            const auto sample = static_cast<Out>(*reinterpret_cast<const Sample*>(in + offset));
            out[index] = Shift == 0 ? sample : static_cast<Out>(sample * (1 << Shift));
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
                       Index offset, Index index) { *reinterpret_cast<Sample*>(out + offset) = in[index]; };
        };
        SampleWalk<Sample, decltype(copy)>(layout.axes, to, rows, copy).run();
    });
}

}  // namespace extb
