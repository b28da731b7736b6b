#include "blur_image.hpp"

#include <deque>

#include "engine/in_place_image.hpp"
#include "engine/pipeline.hpp"
#include "tile_jobs.hpp"

namespace cv::extbinomial::detail {
namespace {

void blurApart(const Source& source, const Recipe& recipe, const Plane& target,
               const SharpenAmounts* sharpen) {
    TileJobs jobs(source, recipe, TileShape::Grid);
    const PlaneImage image(source.plane());
    std::vector<StagePtr> stages;
    jobs.prepare([&](Region region) {
        stages.push_back(blurStages(jobs.shop(), recipe, image, region, {Output::Pixels, sharpen}));
    });
    jobs.run([&](std::size_t i) {
        Stage& stage = *stages[i];
        stage.allow(stage.region().rows.end);
        writeRows(stage, stage.region().rows, target);
    });
}

void blurInPlace(const Source& source, const Recipe& recipe, const SharpenAmounts* sharpen) {
    TileJobs jobs(source, recipe, TileShape::Stripes);
    const Workshop& shop = jobs.shop();
    const SharedRows shared(shop.scratch, recipe, source.plane(), jobs.tiles());
    std::deque<InPlaceImage> images;
    std::vector<StagePtr> stages;
    jobs.prepare([&](Region stripe) {
        images.emplace_back(shop.scratch, recipe, source.plane(), stripe.rows, shared);
        stages.push_back(blurStages(shop, recipe, images.back(), stripe, {Output::Pixels, sharpen}));
    });
    shared.copy();
    jobs.run([&](std::size_t i) {
        const Span rows = jobs.tiles()[i].rows;
        stages[i]->allow(rows.end);
        for (Index y = rows.begin; y < rows.end; y += InPlaceImage::kBatch) {
            const Span batch = rows.piece(y, InPlaceImage::kBatch);
            images[i].keep(batch);
            writeRows(*stages[i], batch, source.plane());
        }
    });
}

}  // namespace

void blurImage(Source& source, const Recipe& recipe, OutputArray dst, const SharpenAmounts* sharpen) {
    const Mat output = source.createOutput(dst, source.type());
    if (source.isSameAs(output)) return blurInPlace(source, recipe, sharpen);
    source.detachFrom(output, recipe, source.region());
    blurApart(source, recipe, source.place(output), sharpen);
}

}  // namespace cv::extbinomial::detail
