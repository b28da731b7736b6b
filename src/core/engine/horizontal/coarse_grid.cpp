#include "core/engine/horizontal/transposed_stage.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

/// Decimates, blurs on the coarse grid, and interpolates. Only coarse lines are held at full length.
class HorizontalCoarseGrid final : public TransposedStage {
public:
    HorizontalCoarseGrid(const StageContext& context, StagePtr&& input, const CoarseGrid& grid,
                         HorizontalTask task)
        : TransposedStage(context, std::move(input), task, grid.inputFor(task.columns)),
          grid_(grid),
          interpolationWeights_(grid.interpolation, context.work),
          sectionSize_(std::min(task.columns.size(), std::max<Index>(kSectionPixels, 8 * grid.reach()))),
          decimatedAtOnce_(
              roundUp(std::max(pixelsInCache(), 4 * grid.firs.front().size()) / grid.firs.front().stride, 4)),
          groupsAtOnce_(std::max<Index>(pixelsInCache() / grid.interpolation.factor, 1)) {
        for (const Fir& fir : grid.firs) weights_.emplace_back(fir, context.work);
        const Index finePixels = std::max(grid.firs.front().inputFor({0, decimatedAtOnce_}).size(),
                                          groupsAtOnce_ * grid.interpolation.factor);
        fine_ = context.scratch.reserve(lineBytes(finePixels));
        // A section that starts elsewhere on the grid may touch one more group.
        const Span widest{0, sectionSize_ + grid.interpolation.factor};
        for (std::size_t i = 0; i < coarse_.size(); ++i) {
            coarse_[i] = context.scratch.reserve(grid.writtenBy(i, widest).size() * pixelBytes());
        }
    }

private:
    /// Bounds the coarse lines of very wide images.
    static constexpr Index kSectionPixels = 8192;

    void filterLine() override {
        const Span columns = region().columns;
        const std::size_t firs = grid_.firs.size();
        for (Index x = columns.begin; x < columns.end; x += sectionSize_) {
            const Span section = columns.piece(x, sectionSize_);
            EXTB_ASSERT(coarse_[0].holds(grid_.writtenBy(0, section).size() * pixelBytes()));
            decimate(grid_.writtenBy(0, section), coarse_[0].data());
            for (std::size_t i = 1; i < firs; ++i) {
                EXTB_ASSERT(coarse_[i % 2].holds(grid_.writtenBy(i, section).size() * pixelBytes()));
                applyFir(i, coarse_[(i - 1) % 2].data(), coarse_[i % 2].data(),
                         grid_.writtenBy(i, section).size());
            }
            interpolate(coarse_[(firs - 1) % 2].data(), section);
        }
    }

    void applyFir(std::size_t i, const Byte* in, Byte* out, Index outputs) const {
        context().kernels.cellFir(in, context().channels, grid_.firs[i].stride, weights_[i].taps(), out,
                                  outputs);
    }

    void decimate(Span outputs, Byte* out) const {
        for (Index i = outputs.begin; i < outputs.end; i += decimatedAtOnce_) {
            const Span piece = outputs.piece(i, decimatedAtOnce_);
            EXTB_ASSERT(fine_.holds(lineBytes(grid_.firs.front().inputFor(piece).size())));
            readCells(grid_.firs.front().inputFor(piece), fine_.data());
            applyFir(0, fine_.data(), out + (i - outputs.begin) * pixelBytes(), piece.size());
        }
    }

    void interpolate(const Byte* in, Span section) const {
        const Interpolation& interpolation = grid_.interpolation;
        const Span groups{interpolation.groupOf(section.begin), interpolation.groupOf(section.end - 1) + 1};
        for (Index group = groups.begin; group < groups.end; group += groupsAtOnce_) {
            const Span piece = groups.piece(group, groupsAtOnce_);
            EXTB_ASSERT(fine_.holds(lineBytes(piece.size() * interpolation.factor)));
            context().kernels.blendCells(in + (group - groups.begin) * pixelBytes(), context().channels,
                                         interpolationWeights_.blend({0, interpolation.factor}), fine_.data(),
                                         piece.size());
            const Span made = interpolation.outputsOf(piece);
            const Span wanted = made.clippedTo(section);
            writeCells(wanted, fine_.data() + (wanted.begin - made.begin) * pixelBytes());
        }
    }

    const CoarseGrid& grid_;
    WorkWeights interpolationWeights_;
    std::vector<WorkWeights> weights_;
    Index sectionSize_;
    Index decimatedAtOnce_;
    Index groupsAtOnce_;
    Scratch::Buffer fine_;
    std::array<Scratch::Buffer, 2> coarse_;  ///< the firs write to these in turn
};

}  // namespace

StagePtr horizontalStage(const StageContext& context, StagePtr input, const CoarseGrid& grid,
                         HorizontalTask task) {
    return segmentedIfFew(context, std::move(input), task,
                          {grid.inputFor(task.columns), grid.reach(), grid.interpolation.factor},
                          [&grid](const StageContext& inner, StagePtr rows, HorizontalTask part) -> StagePtr {
                              return std::make_unique<HorizontalCoarseGrid>(inner, std::move(rows), grid,
                                                                            part);
                          });
}

}  // namespace extb
