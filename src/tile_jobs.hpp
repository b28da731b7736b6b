#pragma once

#include <functional>
#include <vector>

#include "engine/stage.hpp"
#include "engine/tiles.hpp"
#include "source.hpp"

namespace cv::extbinomial::detail {

/// One call's work, split among OpenCV's threads. Whatever can fail happens in `prepare`, on the caller's
/// thread, before any pixel is written.
class TileJobs {
public:
    TileJobs(const Source& source, const Recipe& recipe, TileShape shape);

    const Workshop& shop() const { return shop_; }
    /// One for each thread.
    const std::vector<Region>& tiles() const { return tiles_; }

    /// Calls `build` for each region to compute, then allocates the scratch memory that it has reserved.
    /// The regions are the stripes, or else the panels of each tile.
    void prepare(const std::function<void(Region)>& build);
    /// Calls `job` with the index of each of those regions.
    void run(const std::function<void(std::size_t)>& job) const;

private:
    const Recipe& recipe_;
    TileShape shape_;
    KernelSet kernels_;
    Scratch scratch_;
    Workshop shop_;
    std::vector<Region> tiles_;
    std::vector<std::size_t> regionsBefore_;  ///< each tile, and the end
};

}  // namespace cv::extbinomial::detail
