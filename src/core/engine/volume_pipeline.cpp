#include "core/engine/volume_pipeline.hpp"

#include <limits>

#include "core/engine/pipeline.hpp"
#include "core/engine/repeatable.hpp"
#include "core/engine/rows/source_rows.hpp"
#include "core/engine/vertical/builders.hpp"

namespace extb {
namespace {

/// A slice that is read where it lies, and then the next one.
class MovingSlice final : public Image {
public:
    MovingSlice(Index step, Index top) : step_(step), top_(top) {}

    void moveTo(const Byte* corner) { corner_ = corner; }
    const Byte* at(Index /*x*/, Index y) const override { return corner_ + (y - top_) * step_; }

private:
    const Byte* corner_ = nullptr;
    Index step_;
    Index top_;
};

/// Slices as an image's pipeline asks for them: by their position along the horizontal axis too.
class PixelRows final : public Image {
public:
    PixelRows(const Image& slices, Index left, Index stride)
        : slices_(slices), left_(left), stride_(stride) {}
    const Byte* at(Index x, Index y) const override { return slices_.at(0, y) + (x - left_) * stride_; }

private:
    const Image& slices_;
    Index left_;
    Index stride_;
};

/// The axes from `first` on, and what they are read from.
struct Level {
    const VolumeKernels& kernels;
    const Block& block;
    std::size_t first;
    const Image& slices;
    std::optional<Depth> depth;  ///< none for work
    std::vector<Index> strides;  ///< of the axes after the first
    Output output;

    const BlockAxis& axis(std::size_t after = 0) const { return block.axes[first + after]; }
    std::size_t innerAxes() const { return block.axes.size() - first - 1; }

    Level inside(const Image& slice) const {
        return {kernels, block, first + 1, slice, depth, {strides.begin() + 1, strides.end()}, output};
    }

    StridedAxes sliceRead() const {
        StridedAxes axes;
        for (std::size_t i = 0; i < innerAxes(); ++i) axes.push_back({axis(i + 1).read().size(), strides[i]});
        return axes;
    }
    Index samplesWritten(std::size_t from = 1) const {
        Index count = 1;
        for (std::size_t i = from; i <= innerAxes(); ++i) count *= axis(i).out.size();
        return count;
    }
    bool hasInnerFilters() const {
        return std::any_of(block.axes.begin() + static_cast<Index>(first) + 1, block.axes.end(),
                           [](const BlockAxis& inner) { return inner.recipe != nullptr; });
    }
};

StagePtr stagesOf(const StageContext& context, const Level& level);

/// Empty if the vertical stages can read the level's slices where they lie. `rows` are those slices.
FirstStage gatheringOf(const StageContext& context, const Level& level, const Image& rows) {
    const StridedAxes slice = level.sliceRead();
    const Axis& axis = level.axis().recipeOrCopy().axis;
    // The source's own depth may not hold the border's constant.
    if (isDense(slice, context.kernels.fromPixels.sampleBytes) && axis.constant == 0) return nullptr;
    // Work is dense, and only real work has a constant.
    const RowLayout layout(slice,
                           level.depth.value_or(context.work == WorkType::Float ? Depth::F32 : Depth::F64));
    return [&context, &rows, &axis, layout](Region read) {
        return gathering(context, rows, axis, layout, read);
    };
}

/// Writes each slice that its input supplies, filtered by the levels inside.
class EachSlice final : public Stage {
public:
    /// `level` says how the input's slices lie, and what to write.
    EachSlice(const StageContext& context, SupplyPtr input, Span slices, const Level& level)
        : Stage({{0, level.samplesWritten()}, slices}, 1),
          input_(std::move(input)),
          slice_(level.strides.front(), level.axis(1).read().begin),
          rowBytes_(level.samplesWritten(2) * context.writer(level.output).sampleBytes),
          stages_(context, level.depth ? level.kernels.ofSource : level.kernels.ofWork, 1,
                  [&](const StageContext& inner) { return stagesOf(inner, level.inside(slice_)); }) {}

    void allow(Index end) override { input_->allow(end); }

    void write(Span slices, Byte* const* out) override {
        slice_.moveTo(*input_->fetch(slices));
        const Region& inner = stages_.region();
        writeRows(stages_.rewound(), inner.rows, {*out, rowBytes_, 0, 0, inner.rows.begin});
    }

private:
    SupplyPtr input_;
    MovingSlice slice_;
    Index rowBytes_;
    Repeatable stages_;
};

/// The last two axes that are filtered, as an image with channels.
class ImageLevel final : public Stage {
public:
    ImageLevel(const StageContext& outer, const Level& level)
        : Stage({{0, level.samplesWritten()}, level.axis().out}, kMaxCellRows),
          context_{outer.kernels, outer.scratch, outer.work, static_cast<int>(level.samplesWritten(2)),
                   outer.toRewind},
          rows_(level.slices, level.axis(1).read().begin, level.strides.front()) {
        const FirstStage first = gatheringOf(context_, level, rows_);
        PipelineOptions options{level.output};
        options.first = first ? &first : nullptr;
        stage_ = blurStages(context_, level.axis(1).recipeOrCopy(), level.axis().recipeOrCopy(), rows_,
                            {level.axis(1).out, level.axis().out}, options);
    }

    void allow(Index end) override { stage_->allow(end); }

    void write(Span rows, Byte* const* out) override {
        for (Index y = rows.begin; y < rows.end; y += stage_->batch()) {
            stage_->write(rows.piece(y, stage_->batch()), out + (y - rows.begin));
        }
    }

private:
    StageContext context_;
    PixelRows rows_;
    StagePtr stage_;
};

std::vector<Index> denseStrides(const StridedAxes& axes, Index sampleBytes) {
    std::vector<Index> strides(axes.size(), sampleBytes);
    for (std::size_t i = axes.size() - 1; i > 0; --i) strides[i - 1] = strides[i] * axes[i].count;
    return strides;
}

StagePtr stagesOf(const StageContext& context, const Level& level) {
    if (level.block.horizontal == level.first + 1) return std::make_unique<ImageLevel>(context, level);

    const AxisRecipe& recipe = level.axis().recipeOrCopy();
    const StridedAxes slice = level.sliceRead();
    const Region read{{0, countOf(slice)}, level.axis().out};
    // Slices that are only passed on need no copy, unless that lets several be gathered at once.
    if (level.axis().recipe == nullptr && level.hasInnerFilters() &&
        std::abs(slice.back().stride) < kCacheLineBytes) {
        return std::make_unique<EachSlice>(
            context, std::make_unique<SourceRows>(context, level.slices, recipe.axis, read.columns, 1),
            read.rows, level);
    }

    const FirstStage first = gatheringOf(context, level, level.slices);
    PipelineOptions options{level.output};
    options.first = first ? &first : nullptr;
    StagePtr stage = verticalStages(context, recipe, level.slices, read, options);
    const bool needsFinishing = recipe.interpolation() != nullptr;
    if (level.hasInnerFilters()) {
        const Span slices = stage->region().rows;
        stage = std::make_unique<EachSlice>(
            context, std::make_unique<RowBuffer>(context, std::move(stage), Window{1, false}), slices,
            Level{level.kernels, level.block, level.first, level.slices, std::nullopt,
                  denseStrides(slice, context.workBytes(1)), needsFinishing ? Output::Work : level.output});
        if (!needsFinishing) return stage;
    }
    return finishingStage(context, std::move(stage), recipe, level.slices, read.rows, options);
}

}  // namespace

const AxisRecipe& BlockAxis::recipeOrCopy() const {
    static const AxisRecipe kCopy{{std::numeric_limits<Index>::max(), Border::Replicate}, Fir{{1.0}}};
    return recipe != nullptr ? *recipe : kCopy;
}

StagePtr volumeStages(const StageContext& context, const VolumeKernels& kernels, const Block& block,
                      const BlockSource& source) {
    return stagesOf(context,
                    {kernels, block, 0, source.slices, source.depth, source.strides, Output::Pixels});
}

}  // namespace extb
