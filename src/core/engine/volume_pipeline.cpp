#include "core/engine/volume_pipeline.hpp"

#include <limits>

#include "core/base/depths.hpp"
#include "core/engine/rows/row_buffer.hpp"
#include "core/engine/rows/source_rows.hpp"
#include "core/engine/vertical/builders.hpp"

namespace extb {
namespace {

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
struct Nest {
    const VolumeKernels& kernels;
    const Subvolume& subvolume;
    std::size_t first;
    const Image& slices;
    std::optional<Depth> depth;  ///< none for work
    StridedAxes slice;           ///< what is read of the axes after the first
    Output output;
    FirstStage inPlaceOfSlices{};

    const SubvolumeAxis& axis(std::size_t after = 0) const { return subvolume.axes[first + after]; }
    std::size_t innerAxes() const { return subvolume.axes.size() - first - 1; }

    Nest inside(const Image& oneSlice) const {
        return {kernels, subvolume, first + 1, oneSlice, depth, {slice.begin() + 1, slice.end()}, output};
    }

    Index samplesWritten(std::size_t from = 1) const {
        Index count = 1;
        for (std::size_t i = from; i <= innerAxes(); ++i) count *= axis(i).out.size();
        return count;
    }
    bool hasInnerFilters() const {
        return std::any_of(subvolume.axes.begin() + static_cast<Index>(first) + 1, subvolume.axes.end(),
                           [](const SubvolumeAxis& inner) { return inner.recipe != nullptr; });
    }
};

StagePtr stagesOf(const StageContext& context, const Nest& nest);

/// Empty if the vertical stages can read the nest's slices where they lie. `rows` are those slices.
FirstStage gatheringOf(const StageContext& context, const Nest& nest, const Image& rows) {
    if (nest.inPlaceOfSlices) return nest.inPlaceOfSlices;
    const StridedAxes& slice = nest.slice;
    const Axis& axis = nest.axis().recipeOrCopy().axis;
    // The source's own depth may not hold the border's constant, and only work takes gains.
    const Index sampleBytes = context.kernels.fromPixels.sampleBytes;
    const bool needsWork =
        nest.axis().adjoint != nullptr && sampleBytes != context.kernels.toWork.sampleBytes;
    if (isDense(slice, sampleBytes) && axis.constant == 0 && !needsWork) return nullptr;
    // Work is dense, and only real work has a constant.
    const RowLayout layout(slice, nest.depth.value_or(depthOfWork(context.work)));
    return [&context, &rows, &axis, layout](Region read) {
        return gathering(context, rows, axis, layout, read);
    };
}

PipelineOptions optionsOf(const Nest& nest, const FirstStage& first) {
    PipelineOptions options{nest.output};
    options.first = first ? &first : nullptr;
    options.rowGains = nest.axis().adjoint != nullptr ? &nest.axis().adjoint->gains : nullptr;
    return options;
}

/// Writes each slice that its input supplies, filtered along its own axes.
class EachSlice final : public Stage {
public:
    /// `nest` says how the input's slices lie, and what to write.
    EachSlice(const StageContext& context, SupplyPtr input, Span slices, const Nest& nest)
        : Stage({{0, nest.samplesWritten()}, slices}, 1),
          input_(std::move(input)),
          slice_(nest.slice.front().stride, nest.axis(1).read().begin),
          rowBytes_(nest.samplesWritten(2) * context.writer(nest.output).sampleBytes),
          stages_(context, nest.depth ? nest.kernels.ofSource : nest.kernels.ofWork, 1,
                  [&](const StageContext& inner) { return stagesOf(inner, nest.inside(slice_)); }) {}

    void allow(Index end) override { input_->allow(end); }

    void write(Span slices, Byte* const* out) override {
        slice_.moveTo(*input_->fetch(slices));
        const Region& inner = stages_.region();
        writeRows(stages_.rewound(), inner.rows, {*out, rowBytes_, 0, 0, inner.rows.begin});
    }

private:
    SupplyPtr input_;
    MovingImage slice_;
    Index rowBytes_;
    Repeatable stages_;
};

/// The last two axes that are filtered, as an image with channels.
struct ImageStages {
    ImageStages(const StageContext& outer, const Nest& nest)
        : context{outer.kernels, outer.scratch, outer.work, static_cast<int>(nest.samplesWritten(2)),
                  outer.toRewind},
          rows(nest.slices, nest.axis(1).read().begin, nest.slice.front().stride) {
        const FirstStage first = gatheringOf(context, nest, rows);
        PipelineOptions options = optionsOf(nest, first);
        options.rowsTouch = nest.first > 0;
        const SubvolumeAxis& across = nest.axis(1);
        const AxisRecipe& x = across.recipeOrCopy();
        const AxisRecipe& y = nest.axis().recipeOrCopy();
        const Region region{across.out, nest.axis().out};
        StagePtr down = verticalStages(context, y, rows, {across.read(), region.rows}, options);
        last = across.adjoint != nullptr ? laterAdjointStages(context, std::move(down), x, *across.adjoint, y,
                                                              rows, region, options)
                                         : laterStages(context, std::move(down), x, y, rows, region, options);
    }

    StageContext context;
    PixelRows rows;
    StagePtr last;
};

/// Those stages, with their rows as slices. It is they that know their batch, so they are built first.
class InnermostImage final : private ImageStages, public Stage {
public:
    InnermostImage(const StageContext& outer, const Nest& nest)
        : ImageStages(outer, nest), Stage({{0, nest.samplesWritten()}, nest.axis().out}, last->batch()) {}

    void allow(Index end) override { last->allow(end); }
    void write(Span slices, Byte* const* out) override { last->write(slices, out); }
};

StagePtr stagesOf(const StageContext& context, const Nest& nest) {
    if (nest.subvolume.horizontal == nest.first + 1) return std::make_unique<InnermostImage>(context, nest);

    const AxisRecipe& recipe = nest.axis().recipeOrCopy();
    const StridedAxes& slice = nest.slice;
    const Region read{{0, countOf(slice)}, nest.axis().out};
    const bool isPassedOn = nest.axis().recipe == nullptr && nest.hasInnerFilters();
    // Slices that are only passed on need no copy, unless that lets several be gathered at once.
    if (isPassedOn && !nest.inPlaceOfSlices && std::abs(slice.back().stride) < kCacheLineBytes) {
        return std::make_unique<EachSlice>(
            context, std::make_unique<SourceRows>(context, nest.slices, recipe.axis, read.columns, 1),
            read.rows, nest);
    }

    const FirstStage first = gatheringOf(context, nest, nest.slices);
    const PipelineOptions options = optionsOf(nest, first);
    StagePtr stage = isPassedOn && nest.inPlaceOfSlices
                         ? first(read)
                         : verticalStages(context, recipe, nest.slices, read, options);
    const bool needsFinishing = recipe.interpolation() != nullptr;
    if (nest.hasInnerFilters()) {
        const Span slices = stage->region().rows;
        stage = std::make_unique<EachSlice>(
            context, std::make_unique<RowBuffer>(context, std::move(stage), Window{1, false}), slices,
            Nest{nest.kernels, nest.subvolume, nest.first, nest.slices, std::nullopt,
                 denseLike(slice, context.workBytes(1)), needsFinishing ? Output::Work : nest.output});
        if (!needsFinishing) return stage;
    }
    if (context.writesWork(nest.output) && recipe.directFir() != nullptr) return stage;
    return finishingStage(context, std::move(stage), recipe, nest.slices, read.rows, options);
}

}  // namespace

const AxisRecipe& SubvolumeAxis::recipeOrCopy() const {
    static const AxisRecipe kCopy{{std::numeric_limits<Index>::max(), Border::Replicate}, Fir{{1.0}}};
    return recipe != nullptr ? *recipe : kCopy;
}

StagePtr volumeStages(const StageContext& context, const VolumeKernels& kernels, const Subvolume& subvolume,
                      const VolumeSource& source, Output output, const FirstStage& first) {
    return stagesOf(context,
                    {kernels, subvolume, 0, source.slices, source.depth, source.slice, output, first});
}

}  // namespace extb
