#include "core/run/blur_image.hpp"

#include "core/engine/pipeline.hpp"
#include "core/run/in_place.hpp"
#include "core/run/overlap.hpp"
#include "core/run/tile_jobs.hpp"

namespace extb {
namespace {

void blurApart(TileJobs& jobs, const Recipe& recipe, const Plane& source, const Plane& target,
               PipelineOptions options) {
    const PlaneImage image(source);
    std::vector<StagePtr> stages;
    jobs.prepare([&](Region region) {
        stages.push_back(blurStages(jobs.context(), recipe.x, recipe.y, image, region, options));
    });
    jobs.run([&](std::size_t i) {
        Stage& stage = *stages[i];
        stage.allow(stage.region().rows.end);
        writeRows(stage, stage.region().rows, target);
    });
}

void blurInPlace(TileJobs& jobs, const Recipe& recipe, const Plane& pixels, PipelineOptions options) {
    const Span columns = recipe.x.sourcesFor(jobs.tiles().front().columns);
    writeInPlace(jobs, recipe.y, pixels, columns, kMaxCellRows, [&](Region stripe, const Image& source) {
        return blurStages(jobs.context(), recipe.x, recipe.y, source, stripe, options);
    });
}

}  // namespace

void blurImage(const Machine& machine, const Recipe& recipe, const SourceView& source,
               const ImageView& target, const SharpenAmounts* sharpen) {
    const PipelineOptions options{Output::Pixels, sharpen};
    // A reshaped submatrix can have a parent whose rows run into each other, so that a pixel has two
    // positions.
    const bool rowsAreApart = source.wholeSize.width * target.pixelBytes() <= std::abs(target.step);
    const bool isInPlace =
        areSamePixels(source.image, target) && (rowsAreApart || source.wholeSize.height == 1);
    TileJobs jobs(machine, recipe, source.region(), TileColumns::ofImage(source.image),
                  isInPlace ? TileShape::Stripes : TileShape::Grid);
    if (isInPlace) return blurInPlace(jobs, recipe, source.place(target), options);
    SafePixels pixels(source, recipe, source.region());
    pixels.protectFrom(target);
    blurApart(jobs, recipe, pixels.plane(), source.place(target), options);
}

}  // namespace extb
