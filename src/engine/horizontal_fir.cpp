#include "engine/bordered_rows.hpp"
#include "engine/lane_weights.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

class HorizontalFir final : public Stage {
public:
    HorizontalFir(const Workshop& shop, StagePtr&& input, const AxisRecipe& recipe, Span columns,
                  Output output)
        : Stage({columns, input->region().rows}, shop.rowsInCache(columns)),
          weights_(recipe.firs.front(), shop.lanes),
          input_(shop, std::move(input), batch(), recipe.axis, recipe.inputFor(columns)),
          sum_(output == Output::Pixels ? shop.kernels.sumAcrossToPixels : shop.kernels.sumAcross),
          firstTap_(input_.offsetOf(recipe.inputFor(columns).begin)),
          pixelBytes_(shop.workBytes(1)),
          width_(shop.samples(columns)) {}

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        const Byte* const* in = input_.fetch(rows);
        for (Index i = 0; i < rows.size(); ++i) {
            sum_(in[i] + firstTap_, pixelBytes_, weights_.taps(), out[i], width_);
        }
    }

private:
    LaneWeights weights_;
    BorderedRows input_;
    SumAcross sum_;
    Index firstTap_;
    Index pixelBytes_;
    Index width_;
};

}  // namespace

StagePtr horizontalFir(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Span columns,
                       Output output) {
    return std::make_unique<HorizontalFir>(shop, std::move(input), recipe, columns, output);
}

}  // namespace cv::extbinomial::detail
