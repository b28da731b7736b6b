#include "tile_jobs.hpp"

#include "backend_choice.hpp"
#include "backends/float_mode.hpp"

namespace cv::extbinomial::detail {

TileJobs::TileJobs(const Source& source, const Recipe& recipe, TileShape shape)
    : kernels_(chooseKernels(recipe, source.region().columns.size() * source.channels())),
      shop_{kernels_, scratch_, recipe.lanes, source.channels()},
      tiles_(splitIntoTiles(recipe, source.region(), source.channels(), getNumThreads(), shape)) {}

void TileJobs::run(const std::function<void(std::size_t)>& job) const {
    // The mode is set inside the loop only: threads that the pool starts would inherit it for good.
    const auto runRange = [&job](const Range& range) {
        const FloatModeScope floatMode;
        for (int i = range.start; i < range.end; ++i) job(static_cast<std::size_t>(i));
    };
    const Range all(0, static_cast<int>(tiles_.size()));
    if (all.size() == 1) return runRange(all);
    parallel_for_(all, runRange);
}

}  // namespace cv::extbinomial::detail
