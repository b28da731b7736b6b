#include "engine/lane_weights.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

/// Several outputs at once read the rows that they share only once, but push each other out of the level 1
/// cache.
Index batchFor(const Workshop& shop, const StageInput& input, const Fir& fir, Span columns) {
    const bool readsFewBytes = shop.lanes == Lanes::Fixed && !input.previous && fir.size() <= kFewByteRows;
    return std::max<Index>(shop.rowsInCache(columns), readsFewBytes ? 1 : 4);
}

class VerticalFir final : public Stage {
public:
    VerticalFir(const Workshop& shop, StageInput input, const Fir& fir, Region region)
        : Stage(region, batchFor(shop, input, fir, region.columns)),
          fir_(fir),
          weights_(fir, shop.lanes),
          input_(input.open(shop, region.columns, fir.inputFor({0, batch()}).size())),
          sum_(input_->holdsPixels() ? shop.kernels.sumPixelsDown : shop.kernels.sumWorkDown),
          width_(shop.samples(region.columns)) {}

    void allow(Index end) override { input_->allow(fir_.inputFor({0, end}).end); }

    void write(Span rows, Byte* const* out) override {
        sum_(input_->fetch(fir_.inputFor(rows)), fir_.stride, weights_.taps(), out,
             static_cast<int>(rows.size()), width_);
    }

private:
    const Fir& fir_;
    LaneWeights weights_;
    SupplyPtr input_;
    SumDown sum_;
    Index width_;
};

}  // namespace

StagePtr verticalFir(const Workshop& shop, StageInput input, const Fir& fir, Region region) {
    return std::make_unique<VerticalFir>(shop, std::move(input), fir, region);
}

}  // namespace cv::extbinomial::detail
