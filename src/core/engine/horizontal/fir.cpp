#include "core/engine/faint_taps.hpp"
#include "core/engine/horizontal/builders.hpp"
#include "core/engine/overflow.hpp"
#include "core/engine/rows/bordered_rows.hpp"
#include "core/engine/rows/edge_columns.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

class HorizontalFir final : public Stage {
public:
    HorizontalFir(const StageContext& context, StagePtr&& input, const Fir& fir, HorizontalTask task)
        : Stage({task.columns, input->region().rows}, context.rowsInCache(task.columns)),
          fir_(fir),
          writesFloats_(context.work == WorkType::Float && context.writesWork(task.output)),
          faint_(context, fir, context.samples(task.columns), writesFloats_),
          weights_(fir, context.work, faint_.count()),
          input_(context, std::move(input), batch(), task.axis, fir.inputFor(task.columns)),
          sum_(context.writer(task.output).horizontalFir),
          firstTap_(input_.offsetOf(fir.inputFor(task.columns).begin)),
          pixelBytes_(context.workBytes(1)),
          width_(context.samples(task.columns)),
          context_(context) {
        if (task.gains == nullptr) return;
        edges_ = edgeColumnsOf(context, task.columns, *task.gains);
        edgeRow_ = context.scratch.reserve(context.workBytes(task.columns.size()));
        copy_.emplace(Interpolation{}, context.work);
    }

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        const Byte* const* in = input_.fetch(rows);
        const FirTaps taps = weights_.taps();
        const Index firstSummed = firstTap_ + faint_.count() * pixelBytes_;
        for (Index i = 0; i < rows.size(); ++i) sum_(in[i] + firstSummed, pixelBytes_, taps, out[i], width_);
        for (Index i = 0; faint_.count() > 0 && i < rows.size(); ++i) {
            faint_.addTo(out[i], [&](FirTaps faint, Byte* to) {
                sum_(in[i] + firstTap_, pixelBytes_, faint, to, width_);
            });
        }
        if (writesFloats_ && hasOverflowed()) {
            for (Index i = 0; i < rows.size(); ++i) {
                mendOverflow(
                    fir_, [&](Index t) { return in[i] + firstTap_ + t * pixelBytes_; }, out[i], width_);
            }
        }
        for (const EdgeColumns& edge : edges_) {
            for (Index i = 0; i < rows.size(); ++i) writeAgain(edge, in[i] + firstTap_, out[i]);
        }
    }

private:
    /// With its gains. That is less work than to take the whole row through work.
    void writeAgain(const EdgeColumns& edge, const Byte* in, Byte* out) const {
        const KernelSet& kernels = context_.kernels;
        const Index skipped = context_.samples({region().columns.begin, edge.columns.begin});
        const Index width = context_.samples(edge.columns);
        Byte* work = edgeRow_.data();
        in += skipped * kernels.toWork.sampleBytes;
        kernels.toWork.horizontalFir(in, pixelBytes_, weights_.taps(), work, width);
        edge.scale(context_, work);
        out += skipped * kernels.toPixels.sampleBytes;
        kernels.toPixels.blendRows(&work, copy_->blend({0, 1}), &out, width);
    }

    const Fir& fir_;
    bool writesFloats_;
    FaintTaps faint_;
    WorkWeights weights_;
    BorderedRows input_;
    HorizontalFirKernel sum_;
    Index firstTap_;
    Index pixelBytes_;
    Index width_;
    const StageContext& context_;
    std::vector<EdgeColumns> edges_;
    Scratch::Buffer edgeRow_;
    std::optional<WorkWeights> copy_;
};

}  // namespace

StagePtr horizontalStage(const StageContext& context, StagePtr input, const Fir& fir, HorizontalTask task) {
    return std::make_unique<HorizontalFir>(context, std::move(input), fir, task);
}

}  // namespace extb
