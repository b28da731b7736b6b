#include <array>

#include "core/engine/horizontal/builders.hpp"
#include "core/engine/rows/bordered_rows.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

class HorizontalKnotsAndRim final : public Stage {
public:
    HorizontalKnotsAndRim(const StageContext& context, StagePtr&& input, const KnotsAndRim& parts,
                          HorizontalTask task)
        : Stage({task.columns, input->region().rows}, 1),
          context_(context),
          parts_(parts),
          knots_(parts.knots, context.work),
          lines_(parts.lines, context.work),
          rim_(parts.rim, context.work),
          adding_(parts.adding, context.work),
          input_(context, std::move(input), 1, task.axis, parts.inputFor(task.columns)),
          add_(context.writer(task.output).blendRows) {
        for (auto& row : rows_) {
            row = context.scratch.reserve(context.workBytes(parts.lines.inputFor(task.columns).size()));
        }
    }

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        const Span columns = region().columns;
        const Span underLines = parts_.lines.inputFor(columns);
        const Byte* in = *input_.fetch(rows);
        const auto sum = [&](const Byte* from, const WorkWeights& weights, Byte* to, Span outputs) {
            context_.kernels.toWork.horizontalFir(from, context_.workBytes(1), weights.taps(), to,
                                                  context_.samples(outputs));
        };
        const std::array<Byte*, 2> sums{rows_[0].data(), rows_[1].data()};
        sum(in + input_.offsetOf(parts_.knots.inputFor(underLines).begin), knots_, sums[1], underLines);
        sum(sums[1], lines_, sums[0], columns);
        sum(in + input_.offsetOf(parts_.rim.inputFor(columns).begin), rim_, sums[1], columns);
        add_(sums.data(), adding_.blend({0, 1}), out, context_.samples(columns));
    }

private:
    const StageContext& context_;
    const KnotsAndRim& parts_;
    WorkWeights knots_;
    WorkWeights lines_;
    WorkWeights rim_;
    WorkWeights adding_;
    BorderedRows input_;
    BlendRowsKernel add_;
    std::array<Scratch::Block, 2> rows_;
};

}  // namespace

StagePtr horizontalStage(const StageContext& context, StagePtr input, const KnotsAndRim& parts,
                         HorizontalTask task) {
    return std::make_unique<HorizontalKnotsAndRim>(context, std::move(input), parts, task);
}

}  // namespace extb
