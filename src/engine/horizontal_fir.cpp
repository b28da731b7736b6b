#include <cstring>

#include "engine/lane_weights.hpp"
#include "engine/row_buffer.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

class HorizontalFir final : public Stage {
public:
    HorizontalFir(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Region region,
                  Output output)
        : Stage(region, shop.rowsInCache(region.columns)),
          weights_(recipe.firs.front(), shop.lanes),
          input_(shop, std::move(input), batch(), recipe.inputFor(region.columns)),
          sum_(output == Output::Pixels ? shop.kernels.sumAcrossToPixels : shop.kernels.sumAcross),
          pixelBytes_(shop.workBytes(1)),
          width_(shop.samples(region.columns)) {
        const Span needed = recipe.inputFor(region.columns);
        const Index origin = input_.region().columns.begin;
        firstTap_ = (needed.begin - origin) * pixelBytes_;
        copies_.reserve(static_cast<std::size_t>(needed.size() - region.columns.size() + 2));
        for (const Span outside : {recipe.axis.before(needed), recipe.axis.after(needed)}) {
            if (outside.empty()) continue;
            if (recipe.axis.padsWithZero()) {
                zeros_.push_back(
                    {(outside.begin - origin) * pixelBytes_, (outside.end - origin) * pixelBytes_});
                continue;
            }
            for (Index x = outside.begin; x < outside.end; ++x) {
                copies_.push_back(
                    {(recipe.axis.source(x) - origin) * pixelBytes_, (x - origin) * pixelBytes_});
            }
        }
    }

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        Byte* const* in = input_.fetchToEdit(rows);
        // All borders first: a vector load of samples that were stored a moment ago would stall.
        for (Index i = 0; i < rows.size(); ++i) fillBorder(in[i]);
        for (Index i = 0; i < rows.size(); ++i)
            sum_(in[i] + firstTap_, pixelBytes_, weights_.taps(), out[i], width_);
    }

private:
    struct PixelCopy {
        Index from;
        Index to;
    };

    void fillBorder(Byte* row) const {
        for (const Span bytes : zeros_) std::fill_n(row + bytes.begin, bytes.size(), Byte{0});
        // A copy of known size is a move or two, where any other is a call.
        switch (pixelBytes_) {
            case 2:
                return copyPixels(row, std::integral_constant<std::size_t, 2>());
            case 4:
                return copyPixels(row, std::integral_constant<std::size_t, 4>());
            case 6:
                return copyPixels(row, std::integral_constant<std::size_t, 6>());
            case 8:
                return copyPixels(row, std::integral_constant<std::size_t, 8>());
            default:
                return copyPixels(row, static_cast<std::size_t>(pixelBytes_));
        }
    }

    template <class Size>
    void copyPixels(Byte* row, Size bytes) const {
        for (const PixelCopy copy : copies_) std::memcpy(row + copy.to, row + copy.from, bytes);
    }

    LaneWeights weights_;
    RowBuffer input_;
    SumAcross sum_;
    Index pixelBytes_;
    Index width_;
    Index firstTap_ = 0;
    std::vector<PixelCopy> copies_;
    std::vector<Span> zeros_;
};

}  // namespace

StagePtr horizontalFir(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Span columns,
                       Output output) {
    const Region region{columns, input->region().rows};
    return std::make_unique<HorizontalFir>(shop, std::move(input), recipe, region, output);
}

}  // namespace cv::extbinomial::detail
