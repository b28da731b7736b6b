#include "core/run/tile_jobs.hpp"

namespace extb {

TileJobs::TileJobs(const Machine& machine, const Recipe& recipe, Region region, TileColumns columns,
                   TileShape shape)
    : executor_(machine.executor),
      recipe_(recipe),
      columns_(columns),
      shape_(shape),
      workspace_(machine.backend, recipe.formats, columns.channels, columns.rowPixels),
      tiles_(splitIntoTiles(recipe, region, columns, executor_.threads(), shape)) {}

void TileJobs::prepare(const std::function<void(Region)>& build) {
    regionsBefore_.reserve(tiles_.size() + 1);
    regionsBefore_.push_back(0);
    workspace_.build([&] {
        Scratch& scratch = context().scratch;
        for (const Region& tile : tiles_) {
            const auto panels =
                shape_ == TileShape::Stripes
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

}  // namespace extb
