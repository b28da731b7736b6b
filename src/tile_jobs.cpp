#include "tile_jobs.hpp"

#include "backend_choice.hpp"
#include "backends/float_mode.hpp"

namespace cv::extbinomial::detail {

TileJobs::TileJobs(const Source& source, const Recipe& recipe, TileShape shape)
    : recipe_(recipe),
      shape_(shape),
      kernels_(chooseKernels(recipe, source.region().columns.size() * source.channels())),
      shop_{kernels_, scratch_, recipe.lanes, source.channels()},
      tiles_(splitIntoTiles(recipe, source.region(), source.channels(), getNumThreads(), shape)) {}

void TileJobs::prepare(const std::function<void(Region)>& build) {
    const FloatModeScope floatMode;
    regionsBefore_.reserve(tiles_.size() + 1);
    regionsBefore_.push_back(0);
    for (const Region& tile : tiles_) {
        const auto panels = shape_ == TileShape::Stripes ? std::vector{tile}
                                                         : splitIntoPanels(recipe_, tile, shop_.workBytes(1));
        const Index mark = scratch_.mark();
        for (const Region& panel : panels) {
            scratch_.rewind(mark);
            build(panel);
        }
        regionsBefore_.push_back(regionsBefore_.back() + panels.size());
    }
    scratch_.allocate();
}

void TileJobs::run(const std::function<void(std::size_t)>& job) const {
    // The mode is set inside the loop only: threads that the pool starts would inherit it for good.
    const auto runRange = [this, &job](const Range& range) {
        const FloatModeScope floatMode;
        for (std::size_t i = regionsBefore_[range.start]; i < regionsBefore_[range.end]; ++i) job(i);
    };
    const Range all(0, static_cast<int>(tiles_.size()));
    if (all.size() == 1) return runRange(all);
    parallel_for_(all, runRange);
}

}  // namespace cv::extbinomial::detail
