#include <array>

#include "engine/bordered_rows.hpp"
#include "engine/lane_weights.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

/// The knots and their smoothing, plus the rim.
class HorizontalRim final : public Stage {
public:
    HorizontalRim(const Workshop& shop, StagePtr&& input, const AxisRecipe& recipe, Span columns,
                  Output output)
        : Stage({columns, input->region().rows}, 1),
          shop_(shop),
          recipe_(recipe),
          knots_(recipe.firs.front(), shop.lanes),
          smoothing_(recipe.firs.back(), shop.lanes),
          rim_(*recipe.rim, shop.lanes),
          ones_(LaneWeights::forAdding(shop.lanes)),
          input_(shop, std::move(input), 1, recipe.axis, recipe.inputFor(columns)),
          add_(output == Output::Pixels ? shop.kernels.blendRowsToPixels : shop.kernels.blendRows) {
        for (auto& row : rows_) {
            row = shop.scratch.reserve(shop.workBytes(recipe.inputFor(columns, 1).size()));
        }
    }

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        const Span columns = region().columns;
        const Span between = recipe_.inputFor(columns, 1);
        const Byte* in = *input_.fetch(rows);
        const auto sum = [&](const Byte* from, const LaneWeights& weights, Byte* to, Span outputs) {
            shop_.kernels.sumAcross(from, shop_.workBytes(1), weights.taps(), to, shop_.samples(outputs));
        };
        const std::array<Byte*, 2> parts{rows_[0].data(), rows_[1].data()};
        sum(in + input_.offsetOf(recipe_.firs.front().inputFor(between).begin), knots_, parts[0], between);
        sum(parts[0], smoothing_, parts[1], columns);
        sum(in + input_.offsetOf(recipe_.rim->inputFor(columns).begin), rim_, parts[0], columns);
        add_(parts.data(), ones_.blend({0, 1}), out, shop_.samples(columns));
    }

private:
    const Workshop& shop_;
    const AxisRecipe& recipe_;
    LaneWeights knots_;
    LaneWeights smoothing_;
    LaneWeights rim_;
    LaneWeights ones_;
    BorderedRows input_;
    BlendRows add_;
    std::array<Scratch::Block, 2> rows_;
};

}  // namespace

StagePtr horizontalRim(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Span columns,
                       Output output) {
    return std::make_unique<HorizontalRim>(shop, std::move(input), recipe, columns, output);
}

}  // namespace cv::extbinomial::detail
