#include <array>

#include "engine/lane_weights.hpp"
#include "engine/row_buffer.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

class VerticalInterpolation final : public Stage {
public:
    VerticalInterpolation(const Workshop& shop, StagePtr&& input, const Interpolation& interpolation,
                          Span rows, Output output, const Image& source, const SharpenAmounts* sharpen)
        : Stage({input->region().columns, rows}, output == Output::Pixels ? kMaxCellRows : kAtOnce),
          shop_(shop),
          interpolation_(interpolation),
          weights_(interpolation, shop.lanes),
          input_(shop, std::move(input), {interpolation.inputs, interpolation.inputs > 1}),
          blend_(output == Output::Pixels ? shop.kernels.blendRowsToPixels : shop.kernels.blendRows),
          source_(source),
          sharpen_(sharpen) {}

    void allow(Index end) override { input_.allow(interpolation_.inputFor({0, end}).end); }

    void write(Span rows, Byte* const* out) override {
        for (Index y = rows.begin; y < rows.end;) {
            const Index group = interpolation_.groupOf(y);
            const Span groupRows = interpolation_.outputsOf({group, group + 1});
            const Span some = groupRows.clippedTo(rows).piece(y, kAtOnce);
            blend(input_.fetch({group - interpolation_.inputs + 1, group + 1}),
                  weights_.blend({some.begin - groupRows.begin, some.end - groupRows.begin}), some,
                  out + (y - rows.begin));
            y = some.end;
        }
    }

private:
    /// Rows of one group share their loads; more at once would swamp the write buffers.
    static constexpr Index kAtOnce = 8;

    void blend(const Byte* const* in, BlendTaps taps, Span rows, Byte* const* out) const {
        const Span columns = region().columns;
        if (sharpen_ == nullptr) return blend_(in, taps, out, shop_.samples(columns));
        std::array<const Byte*, kAtOnce> sources{};
        for (Index i = 0; i < rows.size(); ++i) sources[i] = source_.at(columns.begin, rows.begin + i);
        shop_.kernels.blendAndSharpen(in, taps, sources.data(), *sharpen_, out, shop_.samples(columns));
    }

    const Workshop& shop_;
    const Interpolation& interpolation_;
    LaneWeights weights_;
    RowBuffer input_;
    BlendRows blend_;
    const Image& source_;
    const SharpenAmounts* sharpen_;
};

}  // namespace

StagePtr verticalInterpolation(const Workshop& shop, StagePtr input, const Interpolation& interpolation,
                               Span rows, Output output, const Image& source, const SharpenAmounts* sharpen) {
    return std::make_unique<VerticalInterpolation>(shop, std::move(input), interpolation, rows, output,
                                                   source, sharpen);
}

}  // namespace cv::extbinomial::detail
