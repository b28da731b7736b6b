#include "core/engine/chain_runner.hpp"
#include "core/engine/horizontal/transposed_stage.hpp"

namespace extb {
namespace {

class HorizontalChain final : public TransposedStage {
public:
    HorizontalChain(const StageContext& context, StagePtr&& input, const Chain& chain, HorizontalTask task)
        : TransposedStage(context, std::move(input), task, chain.inputFor(task.columns),
                          ChainRunner::tallestFor(chain)),
          chain_(chain),
          runner_(context.kernels.fromWork, chain, height()),
          state_(context.scratch.reserve(context.channels * runner_.stateBytes())),
          cells_(context.scratch.reserve(lineBytes(kMostSteps))) {}

private:
    static constexpr Index kSteps = kMaxVectorBytes;
    /// The last piece takes in a remainder that would be too narrow to write.
    static constexpr Index kMostSteps = 2 * kSteps;

    void filterLine() override {
        if (preparedFor_ != height()) {
            preparedFor_ = height();
            runner_ = ChainRunner(context().kernels.fromWork, chain_, height());
            runner_.clear(state_.data(), context().channels);
            for (Index i = 0; i < kMostSteps; ++i) pixels_[i] = cells_.data() + i * pixelBytes();
        }

        const Span columns = region().columns;
        const Index lead = chain_.kernel.first + chain_.delay();
        const Span warmUp{columns.begin + chain_.kernel.first, columns.begin + lead};
        for (Index x = warmUp.begin; x < warmUp.end; x += kSteps) advance(warmUp.piece(x, kSteps));
        for (Span piece{columns.begin, columns.begin}; piece.end < columns.end;) {
            piece = columns.piece(piece.end, columns.end - piece.end < kMostSteps ? kMostSteps : kSteps);
            advance({piece.begin + lead, piece.end + lead});
            writeCells(piece, cells_.data());
        }
    }

    /// Leaves the outputs in `cells_`.
    void advance(Span inputs) {
        EXTB_ASSERT(cells_.holds(lineBytes(inputs.size())));
        readCells(inputs, cells_.data());
        runner_.moveTo(inputs, region().columns.begin + chain_.kernel.first);
        for (int channel = 0; channel < context().channels; ++channel) {
            const Index offset = channel * cellBytes();
            runner_.advance(state_.data() + channel * runner_.stateBytes(), pixels_.data(), offset,
                            pixels_.data(), offset, pixelBytes());
        }
    }

    const Chain& chain_;
    ChainRunner runner_;
    std::optional<CellHeight> preparedFor_;
    Scratch::Buffer state_;
    Scratch::Buffer cells_;
    std::array<Byte*, kMostSteps> pixels_{};
};

}  // namespace

StagePtr horizontalStage(const StageContext& context, StagePtr input, const Chain& chain,
                         HorizontalTask task) {
    return std::make_unique<HorizontalChain>(context, std::move(input), chain, task);
}

}  // namespace extb
