#include "core/run/blur_image.hpp"

#include "core/base/prefetch.hpp"
#include "core/engine/pipeline.hpp"
#include "core/run/column_pass.hpp"
#include "core/run/narrow_images.hpp"
#include "core/run/overlap.hpp"
#include "core/run/tile_jobs.hpp"

namespace extb {
namespace {

/// These spend much of their time on memory, and do well with a few rows at a time.
bool hasShortFirs(const Recipe& recipe) {
    const Fir* down = recipe.y.directFir();
    return recipe.x.directFir() != nullptr && down != nullptr && down->size() <= kFewByteRows;
}

/// The kernels ask ahead along each row, and so does the CPU. In short rows that reaches no further than the
/// rows that are being worked on.
void writeAskingAhead(Stage& stage, const Plane& source, const Plane& target) {
    constexpr Index kMostRowBytes = 1024;
    constexpr Index kCachedBytes = Index{256} * 1024;
    constexpr Index kBatch = 8;
    const auto [columns, rows] = stage.region();
    const Index rowBytes = columns.size() * target.pixelBytes;
    if (rowBytes > kMostRowBytes || rowBytes * rows.size() < kCachedBytes) {
        return writeRows(stage, rows, target);
    }
    for (Index y = rows.begin; y < rows.end; y += kBatch) {
        for (const Plane* plane : {&source, &target}) {
            for (Index ahead = 2 * kBatch; ahead < 3 * kBatch; ++ahead) {
                for (Index x = 0; x < rowBytes; x += kCacheLineBytes) {
                    prefetchAt(plane->at(columns.begin, y), ahead * plane->step + x);
                }
            }
        }
        writeRows(stage, rows.piece(y, kBatch), target);
    }
}

void blurApart(TileJobs& jobs, const Recipe& recipe, const Plane& source, const Plane& target,
               const BuildStages& build, ColumnPass* first = nullptr) {
    const PlaneImage image(source);
    std::vector<StagePtr> stages;
    jobs.prepare([&](Region region) { stages.push_back(build(jobs.context(), image, region)); });
    if (first != nullptr) first->run();
    jobs.run([&](std::size_t i) {
        Stage& stage = *stages[i];
        stage.allow(stage.region().rows.end);
        if (hasShortFirs(recipe)) return writeAskingAhead(stage, source, target);
        writeRows(stage, stage.region().rows, target);
    });
}

void blurInPlace(TileJobs& jobs, const Recipe& recipe, const Plane& pixels, const BuildStages& build) {
    const Span columns = recipe.x.sourcesFor(jobs.tiles().front().columns);
    // The copies should still be in the cache when they are read.
    const Index batch = hasShortFirs(recipe)
                            ? std::max<Index>(jobs.context().rowsInCache(columns), kWindowOutputs)
                            : kMaxCellRows;
    writeInPlace(jobs, recipe.y, pixels, columns, batch,
                 [&](Region stripe, const Image& source) { return build(jobs.context(), source, stripe); });
}

void blurThroughTarget(const Machine& machine, const Recipe& recipe, const SourceView& source,
                       const ImageView& target) {
    const Plane pixels = source.place(target);
    const Index samples = target.size.width * target.channels;
    ColumnPass columns(machine, recipe.formats, recipe.y, source.place(source.image), pixels,
                       {{0, samples}, source.region().rows}, samples * fitOf(recipe));
    // Each row is copied before it is written, and no other reads it.
    const Recipe rest{
        {recipe.formats.depths, recipe.formats.work, true}, recipe.x, ColumnPass::copyOf(recipe.y)};
    TileJobs jobs(machine, rest, source.region(), TileColumns::ofImage(target, fitOf(recipe)),
                  TileShape::Stripes);
    const BuildStages build = [&rest](const StageContext& context, const Image& image, Region region) {
        return blurStages(context, rest.x, rest.y, image, region, {});
    };
    blurApart(jobs, rest, pixels, pixels, build, &columns);
}

}  // namespace

void writeImage(const Machine& machine, const Recipe& recipe, const SourceView& source,
                const ImageView& target, const BuildStages& build, Index fit) {
    // A reshaped submatrix can have a parent whose rows run into each other, so that a pixel has two
    // positions.
    const bool rowsAreApart = source.wholeSize.width * target.pixelBytes() <= std::abs(target.step);
    const bool isInPlace =
        areSamePixels(source.image, target) && (rowsAreApart || source.wholeSize.height == 1);
    TileJobs jobs(machine, recipe, source.region(), TileColumns::ofImage(source.image, fit),
                  isInPlace ? TileShape::Stripes : TileShape::Grid);
    if (isInPlace) return blurInPlace(jobs, recipe, source.place(target), build);
    SafePixels pixels(source, recipe, source.region());
    pixels.protectFrom(target);
    blurApart(jobs, recipe, pixels.plane(), source.place(target), build);
}

void blurImage(const Machine& machine, const Recipe& recipe, const SourceView& source,
               const ImageView& target, const SharpenAmounts* sharpen) {
    if (sharpen == nullptr && blurIfNarrow(machine, recipe, source, target)) return;
    if (recipe.passes == Passes::ColumnsFirst && source.wholeSize == target.size &&
        !mayOverlap(source.image, target)) {
        return blurThroughTarget(machine, recipe, source, target);
    }
    writeImage(
        machine, recipe, source, target,
        [&recipe, sharpen](const StageContext& context, const Image& image, Region region) {
            if (sharpen == nullptr) return imageStages(context, recipe, image, region);
            return blurStages(context, recipe.x, recipe.y, image, region, {Output::Pixels, sharpen});
        },
        sharpen == nullptr ? fitOf(recipe) : 1);
}

}  // namespace extb
