#include <array>

#include "core/engine/rows/row_buffer.hpp"
#include "core/engine/vertical/builders.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

class Addition final : public Stage {
public:
    Addition(const StageContext& context, StagePtr&& a, StagePtr&& b, const Interpolation& adding)
        : Stage(a->region(), 1),
          context_(context),
          weights_(adding, context.work),
          a_(context, std::move(a), {1, false}),
          b_(context, std::move(b), {1, false}) {}

    void allow(Index end) override {
        a_.allow(end);
        b_.allow(end);
    }

    void write(Span rows, Byte* const* out) override {
        const std::array<const Byte*, 2> in{*a_.fetch(rows), *b_.fetch(rows)};
        context_.kernels.toWork.blendRows(in.data(), weights_.blend({0, 1}), out,
                                          context_.samples(region().columns));
    }

private:
    const StageContext& context_;
    WorkWeights weights_;
    RowBuffer a_;
    RowBuffer b_;
};

}  // namespace

StagePtr addition(const StageContext& context, StagePtr a, StagePtr b, const Interpolation& adding) {
    return std::make_unique<Addition>(context, std::move(a), std::move(b), adding);
}

}  // namespace extb
