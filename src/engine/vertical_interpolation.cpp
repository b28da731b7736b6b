#include "engine/lane_weights.hpp"
#include "engine/row_buffer.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

class VerticalInterpolation final : public Stage {
public:
    VerticalInterpolation(const Workshop& shop, StagePtr input, const Interpolation& interpolation,
                          Region region, Output output)
        : Stage(region, output == Output::Pixels ? kMaxCellRows : shop.rowsInCache(region.columns)),
          interpolation_(interpolation),
          weights_(interpolation, shop.lanes),
          input_(shop, std::move(input), {interpolation.inputs, interpolation.inputs > 1}),
          blend_(output == Output::Pixels ? shop.kernels.blendRowsToPixels : shop.kernels.blendRows),
          width_(shop.samples(region.columns)) {}

    void allow(Index end) override { input_.allow(interpolation_.inputFor({0, end}).end); }

    void write(Span rows, Byte* const* out) override {
        // Rows of one group share their loads; more than a few at once would swamp the write buffers.
        constexpr Index kAtOnce = 8;
        for (Index y = rows.begin; y < rows.end;) {
            const Index group = interpolation_.groupOf(y);
            const Span groupRows = interpolation_.outputsOf({group, group + 1});
            const Span some = groupRows.clippedTo(rows).piece(y, kAtOnce);
            blend_(input_.fetch({group - interpolation_.inputs + 1, group + 1}),
                   weights_.blend({some.begin - groupRows.begin, some.end - groupRows.begin}),
                   out + (y - rows.begin), width_);
            y = some.end;
        }
    }

private:
    const Interpolation& interpolation_;
    LaneWeights weights_;
    RowBuffer input_;
    BlendRows blend_;
    Index width_;
};

}  // namespace

StagePtr verticalInterpolation(const Workshop& shop, StagePtr input, const Interpolation& interpolation,
                               Span rows, Output output) {
    const Region region{input->region().columns, rows};
    return std::make_unique<VerticalInterpolation>(shop, std::move(input), interpolation, region, output);
}

}  // namespace cv::extbinomial::detail
