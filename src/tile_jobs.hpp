#pragma once

#include <functional>
#include <vector>

#include "engine/stage.hpp"
#include "engine/tiles.hpp"
#include "source.hpp"

namespace cv::extbinomial::detail {

/// One call's work, split among OpenCV's threads. Callers build each tile's stages and then `run`, so that
/// whatever can fail does so on their thread, before any pixel is written.
class TileJobs {
public:
    TileJobs(const Source& source, const Recipe& recipe, TileShape shape);

    const Workshop& shop() const { return shop_; }
    const std::vector<Region>& tiles() const { return tiles_; }

    /// Allocates the scratch memory that has been reserved.
    void allocate() { scratch_.allocate(); }
    /// Calls `job` with the index of each tile.
    void run(const std::function<void(std::size_t)>& job) const;

private:
    KernelSet kernels_;
    Scratch scratch_;
    Workshop shop_;
    std::vector<Region> tiles_;
};

}  // namespace cv::extbinomial::detail
