#pragma once

#include <vector>

#include "core/engine/stage.hpp"
#include "core/run/executor.hpp"
#include "core/run/tiles.hpp"
#include "core/run/workspace.hpp"

namespace extb {

/// One call's work, split among the executor's threads. Whatever can fail happens in `prepare`, on the
/// caller's thread, before any pixel is written.
class TileJobs {
public:
    TileJobs(const Machine& machine, const Recipe& recipe, Region region, TileColumns columns,
             TileShape shape);

    const StageContext& context() const { return workspace_.context(); }
    /// One for each thread.
    const std::vector<Region>& tiles() const { return tiles_; }

    /// Calls `build` for each region to compute, then allocates the scratch memory that it has reserved.
    /// The regions are the stripes, or else the panels of each tile.
    void prepare(const std::function<void(Region)>& build);
    /// Calls `job` with the index of each of those regions.
    void run(const std::function<void(std::size_t)>& job) const;

private:
    const Executor& executor_;
    const Recipe& recipe_;
    TileColumns columns_;
    TileShape shape_;
    Workspace workspace_;
    std::vector<Region> tiles_;
    std::vector<std::size_t> regionsBefore_;  ///< each tile, and the end
};

using BuildStripe = std::function<StagePtr(Region stripe, const Image& source)>;

/// Has the stripes of `jobs` write over the `pixels` of which they read `columns`, `batch` rows at a time.
/// `build` gets a source whose rows stay as they were.
void writeInPlace(TileJobs& jobs, const AxisRecipe& vertical, const Plane& pixels, Span columns, Index batch,
                  const BuildStripe& build);

}  // namespace extb
