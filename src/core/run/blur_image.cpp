#include "core/run/blur_image.hpp"

#include "core/engine/pipeline.hpp"
#include "core/run/column_pass.hpp"
#include "core/run/narrow_images.hpp"
#include "core/run/overlap.hpp"
#include "core/run/tile_jobs.hpp"

namespace extb {
namespace {

void blurApart(TileJobs& jobs, const Plane& source, const Plane& target, const BuildStages& build,
               ColumnPass* first = nullptr) {
    const PlaneImage image(source);
    std::vector<StagePtr> stages;
    jobs.prepare([&](Region region) { stages.push_back(build(jobs.context(), image, region)); });
    if (first != nullptr) first->run();
    jobs.run([&](std::size_t i) {
        Stage& stage = *stages[i];
        stage.allow(stage.region().rows.end);
        writeRows(stage, stage.region().rows, target);
    });
}

void blurInPlace(TileJobs& jobs, const Recipe& recipe, const Plane& pixels, const BuildStages& build) {
    const Span columns = recipe.x.sourcesFor(jobs.tiles().front().columns);
    writeInPlace(jobs, recipe.y, pixels, columns, kMaxCellRows,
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
    blurApart(jobs, pixels, pixels, build, &columns);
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
    blurApart(jobs, pixels.plane(), source.place(target), build);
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
