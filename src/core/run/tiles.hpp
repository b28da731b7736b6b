// Splits a region among threads, and into pieces that fit the cache.
#pragma once

#include <vector>

#include "core/base/recipe.hpp"
#include "core/run/views.hpp"

namespace extb {

/// The cost of one channel of `region`, as plan/cost.hpp counts it, with the margin that it reads.
double countWork(const Recipe& recipe, Region region);

/// It keeps every tile wider than any back end's minimum.
constexpr Index kLeastTileWidth = 256;

/// What a column of the region is: in an image a pixel, and in a volume all the axes after the second.
struct TileColumns {
    Index samples;    ///< in one column
    Index least;      ///< columns in a tile
    int channels;     ///< for the stages' context
    Index rowPixels;  ///< of those channels, in the row that the back end must fit if the region is one tile
    Index reachesOfPanel = 8;  ///< at least, as the vertical stages also filter the columns in its reach

    static TileColumns ofImage(const ImageView& image, Index fit = 1) {
        return {image.channels, kLeastTileWidth, image.channels, fit * image.size.width};
    }
};

/// Only the tiles of a grid are cut into panels. Those of `Columns` lie as a grid's do.
enum class TileShape { Stripes, Grid, Columns };

/// At most `threads` tiles, row by row, in the layout whose largest tile has least work.
std::vector<Region> splitIntoTiles(const Recipe& recipe, Region region, TileColumns columns, int threads,
                                   TileShape shape);

/// Columns of a tile, for one thread to take in turn with the same buffers. Usually there is just one.
std::vector<Region> splitIntoPanels(const Recipe& recipe, Region tile, TileColumns columns,
                                    Index sampleBytes);

}  // namespace extb
