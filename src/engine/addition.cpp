#include <array>

#include "engine/lane_weights.hpp"
#include "engine/row_buffer.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

class Addition final : public Stage {
public:
    Addition(const Workshop& shop, StagePtr&& a, StagePtr&& b)
        : Stage(a->region(), 1),
          shop_(shop),
          ones_(LaneWeights::forAdding(shop.lanes)),
          a_(shop, std::move(a), {1, false}),
          b_(shop, std::move(b), {1, false}) {}

    void allow(Index end) override {
        a_.allow(end);
        b_.allow(end);
    }

    void write(Span rows, Byte* const* out) override {
        const std::array<const Byte*, 2> in{*a_.fetch(rows), *b_.fetch(rows)};
        shop_.kernels.blendRows(in.data(), ones_.blend({0, 1}), out, shop_.samples(region().columns));
    }

private:
    const Workshop& shop_;
    LaneWeights ones_;
    RowBuffer a_;
    RowBuffer b_;
};

}  // namespace

StagePtr addition(const Workshop& shop, StagePtr a, StagePtr b) {
    return std::make_unique<Addition>(shop, std::move(a), std::move(b));
}

}  // namespace cv::extbinomial::detail
