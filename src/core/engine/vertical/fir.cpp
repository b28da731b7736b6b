#include "core/engine/vertical/builders.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

/// Several outputs at once read the rows that they share only once, but push each other out of the level 1
/// cache.
Index batchFor(const StageContext& context, const VerticalInput& input, const Fir& fir, Span columns) {
    const bool isNarrow = context.work == WorkType::Fixed || context.work == WorkType::Whole;
    const bool readsFewBytes = isNarrow && !input.previous && fir.size() <= kFewByteRows;
    return std::max<Index>(context.rowsInCache(columns), readsFewBytes ? 1 : 4);
}

class VerticalFir final : public Stage {
public:
    VerticalFir(const StageContext& context, VerticalInput input, const Fir& fir, Region region)
        : Stage(region, batchFor(context, input, fir, region.columns)),
          fir_(fir),
          weights_(fir, context.work),
          sum_(input.reader(context).verticalFir),
          input_(input.open(context, region.columns, fir.inputFor({0, batch()}).size())),
          width_(context.samples(region.columns)) {}

    void allow(Index end) override { input_->allow(fir_.inputFor({0, end}).end); }

    void write(Span rows, Byte* const* out) override {
        sum_(input_->fetch(fir_.inputFor(rows)), fir_.stride, weights_.taps(), out,
             static_cast<int>(rows.size()), width_);
    }

private:
    const Fir& fir_;
    WorkWeights weights_;
    VerticalFirKernel sum_;
    SupplyPtr input_;
    Index width_;
};

}  // namespace

StagePtr verticalFir(const StageContext& context, VerticalInput input, const Fir& fir, Region region) {
    return std::make_unique<VerticalFir>(context, std::move(input), fir, region);
}

}  // namespace extb
