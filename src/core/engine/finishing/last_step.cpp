#include "core/engine/finishing/builders.hpp"
#include "core/engine/rows/row_buffer.hpp"

namespace extb {
namespace {

class LastStepStage final : public Stage {
public:
    LastStepStage(const StageContext& context, StagePtr&& input, LastStep step)
        : Stage(input->region(), context.rowsInCache(input->region().columns)),
          context_(context),
          step_(step),
          input_(context, std::move(input), {batch(), false}) {}

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        const Byte* const* in = input_.fetch(rows);
        for (Index i = 0; i < rows.size(); ++i) {
            context_.kernels.takeLastStep(in[i], step_, out[i], context_.samples(region().columns));
        }
    }

private:
    const StageContext& context_;
    LastStep step_;
    RowBuffer input_;
};

}  // namespace

StagePtr withLastStep(const StageContext& context, StagePtr input, LastStep step) {
    return std::make_unique<LastStepStage>(context, std::move(input), step);
}

}  // namespace extb
