#include "engine/chain_runner.hpp"
#include "engine/stages.hpp"
#include "engine/transposed_stage.hpp"

namespace cv::extbinomial::detail {
namespace {

class HorizontalChain final : public TransposedStage {
public:
    HorizontalChain(const Workshop& shop, StagePtr&& input, const AxisRecipe& recipe, Span columns,
                    Output output)
        : TransposedStage(shop, std::move(input), recipe, columns, output),
          runner_(shop.kernels, *recipe.chain, false),
          state_(shop.scratch.reserve(shop.channels * runner_.stateBytes())),
          cells_(shop.scratch.reserve(shop.lineBytes(kMostSteps))) {}

private:
    static constexpr Index kSteps = kMaxVectorBytes;
    /// The last piece takes in a remainder that would be too narrow to write.
    static constexpr Index kMostSteps = 2 * kSteps;

    void filterLine() override {
        const Chain& chain = *recipe().chain;
        if (pixels_.front() == nullptr) {
            runner_.clear(state_.data(), shop().channels);
            for (Index i = 0; i < kMostSteps; ++i) pixels_[i] = cells_.data() + i * pixelBytes();
        }

        const Span columns = region().columns;
        const Index lead = chain.first + chain.delay;
        const Span warmUp{columns.begin + chain.first, columns.begin + lead};
        for (Index x = warmUp.begin; x < warmUp.end; x += kSteps) advance(warmUp.piece(x, kSteps));
        for (Span piece{columns.begin, columns.begin}; piece.end < columns.end;) {
            piece = columns.piece(piece.end, columns.end - piece.end < kMostSteps ? kMostSteps : kSteps);
            advance({piece.begin + lead, piece.end + lead});
            writeCells(piece, cells_.data());
        }
    }

    /// Leaves the outputs in `cells_`.
    void advance(Span inputs) {
        readCells(inputs, cells_.data());
        runner_.moveTo(inputs, region().columns.begin + recipe().chain->first);
        for (int channel = 0; channel < shop().channels; ++channel) {
            const Index offset = channel * shop().cellBytes();
            runner_.advance(state_.data() + channel * runner_.stateBytes(), pixels_.data(), offset,
                            pixels_.data(), offset);
        }
    }

    ChainRunner runner_;
    Scratch::Block state_;
    Scratch::Block cells_;
    std::array<Byte*, kMostSteps> pixels_{};
};

}  // namespace

StagePtr horizontalChain(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Span columns,
                         Output output) {
    return std::make_unique<HorizontalChain>(shop, std::move(input), recipe, columns, output);
}

}  // namespace cv::extbinomial::detail
