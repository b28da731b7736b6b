#include "core/run/tile_jobs.hpp"

#include <deque>

#include "core/engine/images/in_place_image.hpp"
#include "core/engine/pipeline.hpp"
#include "core/plan/forms/rules.hpp"

namespace extb {

TileJobs::TileJobs(const Machine& machine, const Recipe& recipe, Region region, TileColumns columns,
                   TileShape shape)
    : executor_(machine.executor),
      recipe_(recipe),
      columns_(columns),
      shape_(shape),
      workspace_(machine.backend, recipe.formats, columns.channels, columns.rowPixels) {
    int threads = executor_.threads();
    if (threads > 1) {
        const double work = countWork(recipe, region) * static_cast<double>(columns.samples);
        threads = static_cast<int>(std::min<double>(work / executor_.leastWorkOfTask(), threads));
    }
    tiles_ = splitIntoTiles(recipe, region, columns, threads, shape);
}

void TileJobs::prepare(const std::function<void(Region)>& build) {
    regionsBefore_.reserve(tiles_.size() + 1);
    regionsBefore_.push_back(0);
    workspace_.build([&] {
        Scratch& scratch = context().scratch;
        for (const Region& tile : tiles_) {
            const auto panels =
                shape_ != TileShape::Grid
                    ? std::vector{tile}
                    : splitIntoPanels(recipe_, tile, columns_, context().kernels.toWork.sampleBytes);
            const Index mark = scratch.mark();
            for (const Region& panel : panels) {
                scratch.rewind(mark);
                build(panel);
            }
            regionsBefore_.push_back(regionsBefore_.back() + panels.size());
        }
    });
}

void TileJobs::run(const std::function<void(std::size_t)>& job) const {
    runTasks(executor_, static_cast<int>(tiles_.size()), [this, &job](int tile) {
        for (std::size_t i = regionsBefore_[tile]; i < regionsBefore_[tile + 1]; ++i) job(i);
    });
}

void writeInPlace(TileJobs& jobs, const AxisRecipe& vertical, const Plane& pixels, Span columns, Index batch,
                  const BuildStripe& build) {
    Scratch& scratch = jobs.context().scratch;
    const SharedRows shared(scratch, vertical, pixels, columns, jobs.tiles());
    std::deque<InPlaceImage> images;
    std::vector<StagePtr> stages;
    jobs.prepare([&](Region stripe) {
        stages.push_back(build(
            stripe, images.emplace_back(scratch, reachOf(vertical) + batch, pixels, stripe.rows, shared)));
    });
    shared.copy();
    jobs.run([&](std::size_t i) {
        const Span rows = jobs.tiles()[i].rows;
        stages[i]->allow(rows.end);
        for (Index y = rows.begin; y < rows.end; y += batch) {
            const Span some = rows.piece(y, batch);
            images[i].keep(some);
            writeRows(*stages[i], some, pixels);
        }
    });
}

}  // namespace extb
