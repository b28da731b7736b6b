// Splits a region among threads, and into pieces that fit the cache.
#pragma once

#include <vector>

#include "core/base/recipe.hpp"

namespace extb {

/// The multiply-adds (or box steps) that one channel of `region` takes, halo included.
double countWork(const Recipe& recipe, Region region);

enum class TileShape { Stripes, Grid };

/// At most `threads` tiles, row by row, in the layout whose largest tile has least work.
std::vector<Region> splitIntoTiles(const Recipe& recipe, Region region, int channels, int threads,
                                   TileShape shape);

/// Columns of a tile, for one thread to take in turn with the same buffers. Usually there is just one.
std::vector<Region> splitIntoPanels(const Recipe& recipe, Region tile, Index pixelWorkBytes);

}  // namespace extb
