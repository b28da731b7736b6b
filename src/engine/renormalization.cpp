#include "engine/row_buffer.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

template <class Work>
class Renormalization final : public Stage {
public:
    Renormalization(const Workshop& shop, StagePtr&& input, const Recipe& recipe)
        : Stage(input->region(), 1),
          shop_(shop),
          vertical_(recipe.y),
          input_(shop, std::move(input), {1, false}) {
        const Span columns = region().columns;
        columnGains_.reserve(static_cast<std::size_t>(shop.samples(columns)));
        for (Index x = columns.begin; x < columns.end; ++x) {
            columnGains_.insert(columnGains_.end(), static_cast<std::size_t>(shop.channels),
                                static_cast<Work>(recipe.x.gains.at(x, recipe.x.axis.length)));
        }
    }

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        shop_.kernels.scale(*input_.fetch(rows), reinterpret_cast<const Byte*>(columnGains_.data()),
                            vertical_.gains.at(rows.begin, vertical_.axis.length), *out,
                            shop_.samples(region().columns));
    }

private:
    const Workshop& shop_;
    const AxisRecipe& vertical_;
    RowBuffer input_;
    std::vector<Work> columnGains_;
};

}  // namespace

StagePtr renormalization(const Workshop& shop, StagePtr input, const Recipe& recipe) {
    if (shop.lanes == Lanes::Float) {
        return std::make_unique<Renormalization<float>>(shop, std::move(input), recipe);
    }
    return std::make_unique<Renormalization<double>>(shop, std::move(input), recipe);
}

}  // namespace cv::extbinomial::detail
