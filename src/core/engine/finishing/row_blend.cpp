#include "core/engine/finishing/row_blend.hpp"

#include "core/engine/finishing/builders.hpp"

namespace extb {
namespace {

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

}  // namespace

RowBlend::RowBlend(const StageContext& context, StagePtr&& input, Blending blending, Span rows, Output output)
    : Stage({input->region().columns, rows}, output == Output::Pixels ? kMaxCellRows : kAtOnce),
      blend_(blending.interpolation),
      nearEdges_(blending.nearEdges),
      weights_(blend_, context.work),
      input_(context, std::move(input), {blend_.inputs, blend_.inputs > 1}) {
    if (nearEdges_ != nullptr) edgeWeights_.emplace(nearEdges_->values, nearEdges_->width, context.work);
}

void RowBlend::write(Span rows, Byte* const* out) {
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

StagePtr rowBlend(const StageContext& context, StagePtr input, Blending blending, Span rows, Output output) {
    return std::make_unique<PlainBlend>(context, std::move(input), blending, rows, output);
}

}  // namespace extb
