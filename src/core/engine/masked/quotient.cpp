#include "core/engine/masked/quotient.hpp"

#include "core/engine/rows/row_buffer.hpp"

namespace extb {
namespace {

class Quotient final : public Stage {
public:
    Quotient(const StageContext& context, Fraction&& fraction, std::unique_ptr<ValidSamples> valid,
             std::optional<FillReach> fill)
        : Stage(fraction.sums->region(), kMaxCellRows),
          context_(context),
          read_(std::move(fraction.read)),
          valid_(std::move(valid)),
          sums_(context, std::move(fraction.sums), {1, false}),
          weights_(context, std::move(fraction.weights), {1, false}) {
        if (fill) limit_.emplace(context, *valid_, region().columns, *fill);
    }

    void allow(Index end) override {
        sums_.allow(end);
        weights_.allow(end);
    }

    void write(Span rows, Byte* const* out) override {
        const Span columns = region().columns;
        for (Index y = rows.begin; y < rows.end; ++y) {
            const Byte* sums = sums_.fetch({y, y + 1})[0];
            Byte* weights = weights_.fetchToEdit({y, y + 1})[0];
            if (limit_) limit_->apply(y, weights);
            context_.kernels.divideValid(valid_->at(columns.begin, y), sums, weights, limit_.has_value(),
                                         *out++, context_.samples(columns));
        }
    }

private:
    const StageContext& context_;
    std::shared_ptr<const Image> read_;
    std::unique_ptr<ValidSamples> valid_;
    RowBuffer sums_;
    RowBuffer weights_;
    std::optional<FillLimit> limit_;
};

}  // namespace

StagePtr quotient(const StageContext& context, Fraction fraction, std::unique_ptr<ValidSamples> valid,
                  std::optional<FillReach> fill) {
    return std::make_unique<Quotient>(context, std::move(fraction), std::move(valid), fill);
}

}  // namespace extb
