#include "core/engine/horizontal/builders.hpp"
#include "core/engine/rows/bordered_rows.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

class HorizontalFir final : public Stage {
public:
    HorizontalFir(const StageContext& context, StagePtr&& input, const Fir& fir, HorizontalTask task)
        : Stage({task.columns, input->region().rows}, context.rowsInCache(task.columns)),
          weights_(fir, context.work),
          input_(context, std::move(input), batch(), task.axis, fir.inputFor(task.columns)),
          sum_(context.writer(task.output).horizontalFir),
          firstTap_(input_.offsetOf(fir.inputFor(task.columns).begin)),
          pixelBytes_(context.workBytes(1)),
          width_(context.samples(task.columns)) {}

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        const Byte* const* in = input_.fetch(rows);
        const SymmetricTaps taps = weights_.taps();
        for (Index i = 0; i < rows.size(); ++i) sum_(in[i] + firstTap_, pixelBytes_, taps, out[i], width_);
    }

private:
    WorkWeights weights_;
    BorderedRows input_;
    HorizontalFirKernel sum_;
    Index firstTap_;
    Index pixelBytes_;
    Index width_;
};

}  // namespace

StagePtr horizontalStage(const StageContext& context, StagePtr input, const Fir& fir, HorizontalTask task) {
    return std::make_unique<HorizontalFir>(context, std::move(input), fir, task);
}

}  // namespace extb
