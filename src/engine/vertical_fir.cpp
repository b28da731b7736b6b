#include "engine/lane_weights.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

class VerticalFir final : public Stage {
public:
    VerticalFir(const Workshop& shop, StageInput input, const Fir& fir, Region region)
        : Stage(region, shop.rowsInCache(region.columns)),
          fir_(fir),
          weights_(fir, shop.lanes),
          input_(input.open(shop, region.columns, fir.inputFor({0, batch()}).size())),
          sum_(input_->holdsPixels() ? shop.kernels.sumPixelsDown : shop.kernels.sumWorkDown),
          width_(shop.samples(region.columns)) {}

    void allow(Index end) override { input_->allow(fir_.inputFor({0, end}).end); }

    void write(Span rows, Byte* const* out) override {
        const Byte* const* in = input_->fetch(fir_.inputFor(rows));
        for (Index i = 0; i < rows.size(); ++i) sum_(in + i * fir_.stride, weights_.taps(), out[i], width_);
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
