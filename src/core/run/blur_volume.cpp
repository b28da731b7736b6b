#include "core/run/volume_filter.hpp"

#include <array>
#include <deque>

#include "core/engine/pipeline.hpp"
#include "core/engine/rows/strided_copy.hpp"
#include "core/plan/forms/rules.hpp"
#include "core/run/column_pass.hpp"
#include "core/run/overlap.hpp"
#include "core/run/tile_jobs.hpp"

namespace extb {
namespace {

/// Its rows are the view's slices, each seen as a run of samples.
Plane slicesOf(const ArrayView& view) {
    return {view.data, view.axes[0].stride, sampleBytes(view.depth), 0, view.corner[0]};
}

/// Takes a stage's dense slices to their place in the target.
class SliceWriter {
public:
    SliceWriter(const StageContext& context, const ArrayView& target)
        : target_(slicesOf(target)),
          layout_(target.slice(), target.depth),
          sliceBytes_(countOf(layout_.axes) * sampleBytes(target.depth)),
          isDirect_(isDense(layout_.axes, sampleBytes(target.depth))),
          batch_(std::min(layout_.isSparse() ? kStridedRows : 4, target.axes[0].count)),
          dense_(context.scratch.reserve(isDirect_ ? 0 : batch_ * sliceBytes_)) {}

    void write(Stage& stage, Span slices) const {
        if (isDirect_) return writeRows(stage, slices, target_);
        std::array<const Byte*, kStridedRows> from{};
        std::array<Byte*, kStridedRows> to{};
        for (Index z = slices.begin; z < slices.end; z += batch_) {
            const Span some = slices.piece(z, batch_);
            const Plane dense{dense_.data(), sliceBytes_, 0, 0, z};
            writeRows(stage, some, dense);
            for (Index i = 0; i < some.size(); ++i) {
                from[i] = dense.at(0, z + i);
                to[i] = target_.at(0, z + i);
            }
            scatterRows(from.data(), to.data(), layout_, some.size());
        }
    }

private:
    Plane target_;
    RowLayout layout_;
    Index sliceBytes_;
    bool isDirect_;
    Index batch_;
    Scratch::Buffer dense_;
};

/// Tiles cut a subvolume along its first two axes, as they cut an image along its rows and columns.
class VolumeJobs {
public:
    VolumeJobs(const Machine& machine, Formats formats, const Subvolume& subvolume, TileShape shape,
               const Holes* holes = nullptr)
        : subvolume_(subvolume),
          holes_(holes),
          outline_{formats, subvolume.axes[1].recipeOrCopy(), subvolume.axes[0].recipeOrCopy()},
          tiles_(machine, outline_, {subvolume.axes[1].out, subvolume.axes[0].out},
                 columnsOf(subvolume, formats.work, holes != nullptr), shape),
          // NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): it does not see the constructor above
          kernels_(tiles_.context().kernels) {}

    TileJobs& tiles() { return tiles_; }

    Subvolume partOf(Region tile) const {
        Subvolume part = subvolume_;
        part.axes[0].out = tile.rows;
        part.axes[1].out = tile.columns;
        return part;
    }

    StagePtr stagesFor(const Subvolume& part, const Image& slices, const ArrayView& source) const {
        const VolumeSource from{slices, source.depth, source.slice()};
        if (holes_ == nullptr) return volumeStages(tiles_.context(), kernels_, part, from);
        return meanStages(tiles_.context(), kernels_, part, from, *holes_, outline_.formats.depths.output);
    }

    static TileColumns columnsOf(const Subvolume& subvolume, WorkType work, bool takesMeans = false) {
        const auto samplesFrom = [&](std::size_t first) {
            Index samples = 1;
            for (std::size_t i = first; i < subvolume.axes.size(); ++i) {
                samples *= subvolume.axes[i].out.size();
            }
            return samples;
        };
        std::size_t afterFiltered = subvolume.axes.size();
        while (subvolume.axes[afterFiltered - 1].recipe == nullptr) --afterFiltered;
        const Index samples = samplesFrom(2);
        const bool hasMoments =
            std::any_of(subvolume.axes.begin(), subvolume.axes.end(),
                        [](const SubvolumeAxis& axis) { return axis.recipeOrCopy().moments() != nullptr; });
        TileColumns columns{
            samples, roundUp(kLeastTileWidth, samples) / samples, 1,
            fitOf(work, hasMoments) * samplesFrom(subvolume.horizontal.value_or(afterFiltered))};
        // Means keep some twenty slices of work. A shallow stack has far fewer, and little to filter twice.
        if (takesMeans && subvolume.horizontal != 1U && subvolume.axes[0].out.size() < kMaxCellRows) {
            columns.reachesOfPanel = 1;
        }
        return columns;
    }

private:
    const Subvolume& subvolume_;
    const Holes* holes_;
    Recipe outline_;
    TileJobs tiles_;
    VolumeKernels kernels_;
};

void blurApart(VolumeJobs& jobs, const ArrayView& source, const ArrayView& target,
               ColumnPass* first = nullptr) {
    std::deque<PlaneImage> images;
    std::vector<StagePtr> stages;
    std::vector<SliceWriter> writers;
    jobs.tiles().prepare([&](Region tile) {
        const Subvolume part = jobs.partOf(tile);
        ArrayView from = source;
        ArrayView to = target;
        from.crop(1, part.axes[1].read());
        to.crop(0, tile.rows);
        to.crop(1, tile.columns);
        stages.push_back(jobs.stagesFor(part, images.emplace_back(slicesOf(from)), from));
        writers.emplace_back(jobs.tiles().context(), to);
    });
    if (first != nullptr) first->run();
    jobs.tiles().run([&](std::size_t i) {
        stages[i]->allow(stages[i]->region().rows.end);
        writers[i].write(*stages[i], stages[i]->region().rows);
    });
}

/// Stripes keep a kernel's depth of slices each. For a stack that is hardly deeper, a copy takes no more
/// memory, and leaves threads free to share a slice.
bool suitsStripes(const Subvolume& subvolume, const ArrayView& source, const ArrayView& target) {
    return areSameSamples(source, target) && isDense(source.slice(), sampleBytes(source.depth)) &&
           source.axes[0].count > 4 * (reachOf(subvolume.axes[0].recipeOrCopy()) + 1);
}

bool suitsColumnPass(const Subvolume& subvolume, const ArrayView& source, const ArrayView& target) {
    return subvolume.passes == Passes::ColumnsFirst && subvolume.axes[0].adjoint == nullptr &&
           !mayOverlap(source, target) && countOf(source.slice()) == countOf(target.slice()) &&
           isDense(source.slice(), sampleBytes(source.depth)) &&
           isDense(target.slice(), sampleBytes(target.depth));
}

void blurThroughTarget(const Machine& machine, Formats formats, const Subvolume& subvolume,
                       const ArrayView& source, const ArrayView& target) {
    const AxisRecipe& stack = *subvolume.axes[0].recipe;
    ColumnPass columns(machine, formats, stack, slicesOf(source), slicesOf(target),
                       {{0, countOf(target.slice())}, target.span(0)},
                       VolumeJobs::columnsOf(subvolume, formats.work).rowPixels);
    // Each slice is copied before it is written, and no other reads it.
    const AxisRecipe copy = ColumnPass::copyOf(stack);
    Subvolume rest = subvolume;
    rest.axes[0].recipe = &copy;
    VolumeJobs jobs(machine, {formats.depths, formats.work, true}, rest, TileShape::Stripes);
    blurApart(jobs, target, target, &columns);
}

}  // namespace

void blurVolume(const Machine& machine, Formats formats, const Subvolume& subvolume, const ArrayView& source,
                const ArrayView& target, std::optional<Holes> holes) {
    if (suitsColumnPass(subvolume, source, target)) {
        return blurThroughTarget(machine, formats, subvolume, source, target);
    }
    std::optional<DenseCopy> safeMask;
    if (holes && holes->valid && mayOverlap(*holes->valid, target)) {
        holes->valid = safeMask.emplace(*holes->valid).view();
    }
    const bool isInPlace = suitsStripes(subvolume, source, target);
    VolumeJobs jobs(machine, formats, subvolume, isInPlace ? TileShape::Stripes : TileShape::Grid,
                    holes ? &*holes : nullptr);
    if (isInPlace) {
        const Span samples{0, countOf(source.slice())};
        // A horizontal stage wants many rows at once, but slices are too large to keep that many.
        const Index batch = subvolume.horizontal == 1U ? kMaxCellRows : 4;
        return writeInPlace(jobs.tiles(), subvolume.axes[0].recipeOrCopy(), slicesOf(source), samples, batch,
                            [&](Region stripe, const Image& slices) {
                                return jobs.stagesFor(jobs.partOf(stripe), slices, source);
                            });
    }
    if (!mayOverlap(source, target)) return blurApart(jobs, source, target);
    blurApart(jobs, DenseCopy(source).view(), target);
}

}  // namespace extb
