#include "core/engine/finishing/builders.hpp"
#include "core/engine/rows/row_buffer.hpp"

namespace extb {
namespace {

template <class Work>
class Renormalization final : public Stage {
public:
    Renormalization(const StageContext& context, StagePtr&& input, const AxisRecipe& x, const AxisRecipe& y)
        : Stage(input->region(), 1),
          context_(context),
          vertical_(y),
          input_(context, std::move(input), {1, false}) {
        const Span columns = region().columns;
        columnGains_.reserve(static_cast<std::size_t>(context.samples(columns)));
        for (Index column = columns.begin; column < columns.end; ++column) {
            columnGains_.insert(columnGains_.end(), static_cast<std::size_t>(context.channels),
                                static_cast<Work>(x.gains.at(column, x.axis.length)));
        }
    }

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        context_.kernels.scale(*input_.fetch(rows), reinterpret_cast<const Byte*>(columnGains_.data()),
                               vertical_.gains.at(rows.begin, vertical_.axis.length), *out,
                               context_.samples(region().columns));
    }

private:
    const StageContext& context_;
    const AxisRecipe& vertical_;
    RowBuffer input_;
    std::vector<Work> columnGains_;
};

}  // namespace

StagePtr renormalization(const StageContext& context, StagePtr input, const AxisRecipe& x,
                         const AxisRecipe& y) {
    if (context.work == WorkType::Float) {
        return std::make_unique<Renormalization<float>>(context, std::move(input), x, y);
    }
    return std::make_unique<Renormalization<double>>(context, std::move(input), x, y);
}

}  // namespace extb
