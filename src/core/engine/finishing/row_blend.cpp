#include <array>

#include "core/engine/finishing/builders.hpp"
#include "core/engine/rows/row_buffer.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

/// A stage whose rows are weighted sums of a few input rows. It finds the rows and the weights; what is
/// written of the sums is up to the subclass.
class RowBlend : public Stage {
public:
    RowBlend(const StageContext& context, StagePtr&& input, Blending blending, Span rows, Output output)
        : Stage({input->region().columns, rows}, output == Output::Pixels ? kMaxCellRows : kAtOnce),
          blend_(blending.interpolation),
          nearEdges_(blending.nearEdges),
          weights_(blend_, context.work),
          input_(context, std::move(input), {blend_.inputs, blend_.inputs > 1}) {
        if (nearEdges_ != nullptr) edgeWeights_.emplace(nearEdges_->values, nearEdges_->width, context.work);
    }

    void allow(Index end) final { input_.allow(blend_.inputFor({0, end}).end); }

    void write(Span rows, Byte* const* out) final {
        for (Index y = rows.begin; y < rows.end;) {
            const Index group = blend_.groupOf(y);
            const Span groupRows = blend_.outputsOf({group, group + 1});
            const Span some = groupRows.clippedTo(rows).piece(y, kAtOnce);
            const bool isNearEdge = nearEdges_ != nullptr && !nearEdges_->middle.contains(y);
            const Index first = isNearEdge ? nearEdges_->rowOf(y) : y - groupRows.begin;
            writeSums(input_.fetch({group - blend_.inputs + 1, group + 1}),
                      (isNearEdge ? *edgeWeights_ : weights_).blend({first, first + some.size()}), some,
                      out + (y - rows.begin));
            y = some.end;
        }
    }

protected:
    /// Rows of one group share their loads; more at once would swamp the write buffers.
    static constexpr Index kAtOnce = 8;

    /// `rows` are at most kAtOnce, and all read the rows `in`.
    virtual void writeSums(const Byte* const* in, BlendTaps taps, Span rows, Byte* const* out) const = 0;

private:
    const Interpolation& blend_;
    const EdgeTable* nearEdges_;
    WorkWeights weights_;
    std::optional<WorkWeights> edgeWeights_;
    RowBuffer input_;
};

class PlainBlend final : public RowBlend {
public:
    PlainBlend(const StageContext& context, StagePtr&& input, Blending blending, Span rows, Output output)
        : RowBlend(context, std::move(input), blending, rows, output),
          blendRows_(context.writer(output).blendRows),
          width_(context.samples(region().columns)) {}

private:
    void writeSums(const Byte* const* in, BlendTaps taps, Span /*rows*/, Byte* const* out) const override {
        blendRows_(in, taps, out, width_);
    }

    BlendRowsKernel blendRows_;
    Index width_;
};

class Sharpening final : public RowBlend {
public:
    Sharpening(const StageContext& context, StagePtr&& input, Blending blending, Span rows,
               const Image& source, const SharpenAmounts& amounts)
        : RowBlend(context, std::move(input), blending, rows, Output::Pixels),
          context_(context),
          source_(source),
          amounts_(amounts) {}

private:
    void writeSums(const Byte* const* in, BlendTaps taps, Span rows, Byte* const* out) const override {
        const Span columns = region().columns;
        std::array<const Byte*, kAtOnce> sources{};
        for (Index i = 0; i < rows.size(); ++i) sources[i] = source_.at(columns.begin, rows.begin + i);
        context_.kernels.blendAndSharpen(in, taps, sources.data(), amounts_, out, context_.samples(columns));
    }

    const StageContext& context_;
    const Image& source_;
    SharpenAmounts amounts_;
};

}  // namespace

StagePtr rowBlend(const StageContext& context, StagePtr input, Blending blending, Span rows, Output output) {
    return std::make_unique<PlainBlend>(context, std::move(input), blending, rows, output);
}

StagePtr sharpening(const StageContext& context, StagePtr input, Blending blending, Span rows,
                    const Image& source, const SharpenAmounts& amounts) {
    return std::make_unique<Sharpening>(context, std::move(input), blending, rows, source, amounts);
}

}  // namespace extb
