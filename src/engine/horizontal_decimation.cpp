#include "engine/lane_weights.hpp"
#include "engine/stages.hpp"
#include "engine/transposed_stage.hpp"

namespace cv::extbinomial::detail {
namespace {

/// Down to the coarse grid, the FIR there, and back up. Only coarse lines are held whole.
class HorizontalDecimation final : public TransposedStage {
public:
    HorizontalDecimation(const Workshop& shop, StagePtr&& input, const AxisRecipe& recipe, Span columns)
        : TransposedStage(shop, std::move(input), recipe, columns, Output::Work),
          up_(*recipe.interpolation),
          upWeights_(up_, shop.lanes),
          sectionSize_(std::min(columns.size(), std::max<Index>(kSectionPixels, 8 * recipe.reach()))),
          downPiece_(roundUp(
              std::max(pixelsInCache(), 4 * recipe.firs.front().size()) / recipe.firs.front().stride, 4)),
          upPiece_(std::max<Index>(pixelsInCache() / up_.factor, 1)) {
        for (const Fir& fir : recipe.firs) weights_.emplace_back(fir, shop.lanes);
        const Index finePixels =
            std::max(recipe.firs.front().inputFor({0, downPiece_}).size(), upPiece_ * up_.factor);
        fine_ = shop.scratch.reserve(shop.lineBytes(finePixels));
        // A section that starts elsewhere on the grid may touch one more group.
        const Span widest{0, sectionSize_ + up_.factor};
        for (std::size_t i = 0; i < coarse_.size(); ++i) {
            coarse_[i] = shop.scratch.reserve(recipe.inputFor(widest, i + 1).size() * pixelBytes());
        }
    }

private:
    /// Bounds the coarse lines of very wide images.
    static constexpr Index kSectionPixels = 8192;

    void filterLine() override {
        const Span columns = region().columns;
        for (Index x = columns.begin; x < columns.end; x += sectionSize_) {
            const Span section = columns.piece(x, sectionSize_);
            descend(recipe().inputFor(section, 1), coarse_[0].data());
            const std::size_t stages = recipe().firs.size();
            for (std::size_t i = 1; i < stages; ++i) {
                sum(i, coarse_[(i - 1) % 2].data(), coarse_[i % 2].data(),
                    recipe().inputFor(section, i + 1).size());
            }
            ascend(coarse_[(stages - 1) % 2].data(), section);
        }
    }

    void sum(std::size_t stage, const Byte* in, Byte* out, Index outputs) const {
        shop().kernels.sumCells(in, shop().channels, recipe().firs[stage].stride, weights_[stage].taps(), out,
                                outputs);
    }

    void descend(Span outputs, Byte* out) const {
        for (Index i = outputs.begin; i < outputs.end; i += downPiece_) {
            const Span piece = outputs.piece(i, downPiece_);
            readCells(recipe().firs.front().inputFor(piece), fine_.data());
            sum(0, fine_.data(), out + (i - outputs.begin) * pixelBytes(), piece.size());
        }
    }

    void ascend(const Byte* in, Span section) const {
        const Span groups{up_.groupOf(section.begin), up_.groupOf(section.end - 1) + 1};
        for (Index group = groups.begin; group < groups.end; group += upPiece_) {
            const Span piece = groups.piece(group, upPiece_);
            shop().kernels.blendCells(in + (group - groups.begin) * pixelBytes(), shop().channels,
                                      upWeights_.blend({0, up_.factor}), fine_.data(), piece.size());
            const Span made = up_.outputsOf(piece);
            const Span wanted = made.clippedTo(section);
            writeCells(wanted, fine_.data() + (wanted.begin - made.begin) * pixelBytes());
        }
    }

    const Interpolation& up_;
    LaneWeights upWeights_;
    std::vector<LaneWeights> weights_;
    Index sectionSize_;
    Index downPiece_;  ///< coarse pixels made at a time
    Index upPiece_;    ///< groups made at a time
    Scratch::Block fine_;
    std::array<Scratch::Block, 2> coarse_;
};

}  // namespace

StagePtr horizontalDecimation(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Span columns) {
    return std::make_unique<HorizontalDecimation>(shop, std::move(input), recipe, columns);
}

}  // namespace cv::extbinomial::detail
