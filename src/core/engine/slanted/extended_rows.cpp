#include <cstring>
#include <limits>

#include "core/engine/rows/pixel_size.hpp"
#include "core/engine/rows/row_buffer.hpp"
#include "core/engine/slanted/row_maker.hpp"

namespace extb {
namespace {

class ExtendedRows final : public RowMaker {
public:
    ExtendedRows(const StageContext& context, StagePtr input, const Axis& axis)
        : context_(context), input_(context, std::move(input), {1, false}), axis_(axis) {
        input_.allow(input_.region().rows.end);
    }

    void write(Index row, Span columns, Byte* out) override {
        const Byte* in = input_.fetch({row, row + 1})[0];
        const Index period = axis_.period() > 0 ? std::min(axis_.period(), columns.size()) : columns.size();
        writeRuns(in, columns.piece(columns.begin, period), out);
        // The runs of a narrow image are short, so what repeats is copied in ever longer pieces.
        for (Index done = period; done < columns.size(); done *= 2) {
            std::copy_n(out, context_.workBytes(std::min(done, columns.size() - done)),
                        out + context_.workBytes(done));
        }
    }

private:
    void writeRuns(const Byte* in, Span columns, Byte* out) const {
        for (Index x = columns.begin; x < columns.end;) {
            const Index source = axis_.source(x);
            const Index step = axis_.source(x + 1) - source;
            const Index count = std::min(runFrom(x, source, step), columns.end - x);
            if (source == Axis::kConstant) {
                context_.fill(out, context_.workBytes(count), 0);
            } else {
                copy(in + context_.workBytes(source - input_.region().columns.begin), step, count, out);
            }
            x += count;
            out += context_.workBytes(count);
        }
    }

    /// How many positions from `x` on have sources that are `step` apart, or have none.
    Index runFrom(Index x, Index source, Index step) const {
        const bool repeatsOne = axis_.period() <= 1 && (source == Axis::kConstant || step == 0);
        if (repeatsOne && !axis_.inside().contains(x)) return x < 0 ? -x : std::numeric_limits<Index>::max();
        if (step == 1) return axis_.length - source;
        return step == -1 ? source + 1 : 1;
    }

    void copy(const Byte* from, Index step, Index count, Byte* to) const {
        if (step == 1) {
            std::copy_n(from, context_.workBytes(count), to);
            return;
        }
        withPixelSize(context_.workBytes(1), [=](auto size) {
            const auto bytes = static_cast<Index>(size);
            for (Index i = 0; i < count; ++i) std::memcpy(to + i * bytes, from + i * step * bytes, size);
        });
    }

    const StageContext& context_;
    RowBuffer input_;
    Axis axis_;
};

}  // namespace

MakerPtr extendedRows(const StageContext& context, StagePtr input, const Axis& axis) {
    return std::make_unique<ExtendedRows>(context, std::move(input), axis);
}

}  // namespace extb
