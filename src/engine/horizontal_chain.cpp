#include "engine/chain_runner.hpp"
#include "engine/stages.hpp"
#include "engine/transposed_stage.hpp"

namespace cv::extbinomial::detail {
namespace {

class HorizontalChain final : public TransposedStage {
public:
    HorizontalChain(const Workshop& shop, StagePtr&& input, const AxisRecipe& recipe, Span columns)
        : TransposedStage(shop, std::move(input), recipe, columns),
          runner_(shop.kernels, *recipe.chain, false),
          state_(shop.scratch.reserve(shop.channels * runner_.stateBytes())),
          cells_(shop.scratch.reserve(shop.lineBytes(kSteps))) {}

private:
    static constexpr Index kSteps = 64;

    void filterLine() override {
        const Chain& chain = *recipe().chain;
        std::fill_n(state_.data(), shop().channels * runner_.stateBytes(), Byte{0});
        for (Index i = 0; i < kSteps; ++i) pixels_[i] = cells_.data() + i * pixelBytes();

        const Span columns = region().columns;
        const Index lead = chain.first + chain.delay;
        const Span warmUp{columns.begin + chain.first, columns.begin + lead};
        for (Index x = warmUp.begin; x < warmUp.end; x += kSteps) advance(warmUp.piece(x, kSteps));
        for (Index x = columns.begin; x < columns.end; x += kSteps) {
            const Span piece = columns.piece(x, kSteps);
            advance({piece.begin + lead, piece.end + lead});
            writeCells(piece, cells_.data());
        }
    }

    /// Leaves the outputs in `cells_`.
    void advance(Span inputs) {
        readCells(inputs, cells_.data());
        runner_.moveTo(inputs.begin);
        for (int channel = 0; channel < shop().channels; ++channel) {
            const Index offset = channel * shop().cellBytes();
            runner_.advance(state_.data() + channel * runner_.stateBytes(), pixels_.data(), offset,
                            pixels_.data(), offset, inputs.size());
        }
    }

    ChainRunner runner_;
    Scratch::Block state_;
    Scratch::Block cells_;
    std::array<Byte*, kSteps> pixels_{};
};

}  // namespace

StagePtr horizontalChain(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Span columns) {
    return std::make_unique<HorizontalChain>(shop, std::move(input), recipe, columns);
}

}  // namespace cv::extbinomial::detail
