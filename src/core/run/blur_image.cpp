#include "core/run/blur_image.hpp"

#include <deque>

#include "core/engine/images/in_place_image.hpp"
#include "core/engine/pipeline.hpp"
#include "core/run/overlap.hpp"
#include "core/run/tile_jobs.hpp"

namespace extb {
namespace {

void blurApart(TileJobs& jobs, const Recipe& recipe, const Plane& source, const Plane& target,
               PipelineOptions options) {
    const PlaneImage image(source);
    std::vector<StagePtr> stages;
    jobs.prepare(
        [&](Region region) { stages.push_back(blurStages(jobs.context(), recipe, image, region, options)); });
    jobs.run([&](std::size_t i) {
        Stage& stage = *stages[i];
        stage.allow(stage.region().rows.end);
        writeRows(stage, stage.region().rows, target);
    });
}

void blurInPlace(TileJobs& jobs, const Recipe& recipe, const Plane& pixels, PipelineOptions options) {
    const StageContext& context = jobs.context();
    const SharedRows shared(context.scratch, recipe, pixels, jobs.tiles());
    std::deque<InPlaceImage> images;
    std::vector<StagePtr> stages;
    jobs.prepare([&](Region stripe) {
        images.emplace_back(context.scratch, recipe, pixels, stripe.rows, shared);
        stages.push_back(blurStages(context, recipe, images.back(), stripe, options));
    });
    shared.copy();
    jobs.run([&](std::size_t i) {
        const Span rows = jobs.tiles()[i].rows;
        stages[i]->allow(rows.end);
        for (Index y = rows.begin; y < rows.end; y += InPlaceImage::kBatch) {
            const Span batch = rows.piece(y, InPlaceImage::kBatch);
            images[i].keep(batch);
            writeRows(*stages[i], batch, pixels);
        }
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
    TileJobs jobs(machine, recipe, source.region(), target.channels,
                  isInPlace ? TileShape::Stripes : TileShape::Grid);
    if (isInPlace) return blurInPlace(jobs, recipe, source.place(target), options);
    SafePixels pixels(source, recipe, source.region());
    pixels.protectFrom(target);
    blurApart(jobs, recipe, pixels.plane(), source.place(target), options);
}

}  // namespace extb
