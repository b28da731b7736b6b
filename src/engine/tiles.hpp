// Splits a region among threads.
#pragma once

#include <vector>

#include "engine/recipe.hpp"

namespace cv::extbinomial::detail {

/// The multiply-adds (or box steps) that one channel of `region` takes, halo included.
double countWork(const Recipe& recipe, Region region);

enum class TileShape { Stripes, Grid };

/// At most `threads` tiles, row by row, in the layout whose largest tile has least work.
std::vector<Region> splitIntoTiles(const Recipe& recipe, Region region, int channels, int threads,
                                   TileShape shape);

}  // namespace cv::extbinomial::detail
