#include "core/run/tiles.hpp"

#include "core/kernels/kernel_set.hpp"
#include "core/plan/cost.hpp"

namespace extb {
namespace {

double count(Span span) {
    return static_cast<double>(span.size());
}

std::vector<Region> panelsOf(Region tile, Index number) {
    std::vector<Region> panels(static_cast<std::size_t>(number));
    for (Index i = 0; i < number; ++i) panels[i] = {share(tile.columns, i, number), tile.rows};
    return panels;
}

/// Enough that the vertical stage's state stays in the level 2 cache, as far as their margins allow.
Index panelsForCache(const Recipe& recipe, Region tile, Index pixelWorkBytes) {
    constexpr double kCachedBytes = 1.5e6;
    constexpr double kMostExtraWork = 0.15;
    const Index rowsOfState =
        withRules(recipe.y, [](auto& rules, auto& form) { return rules.rowsOfState(form); });
    if (rowsOfState == 0) return 1;
    const Index heldRows = rowsOfState + Index{2} * kMaxCellRows;  // and a batch for each axis
    const double bytes = count(tile.columns) * static_cast<double>(pixelWorkBytes * heldRows);
    const auto work = [&](Index number) {
        double sum = 0;
        for (const Region& panel : panelsOf(tile, number)) sum += countWork(recipe, panel);
        return sum;
    };
    Index number =
        std::min(static_cast<Index>(bytes / kCachedBytes) + 1, tile.columns.size() / kLeastTileWidth);
    while (number > 1 && work(number) > (1 + kMostExtraWork) * work(1)) number = number * 3 / 4;
    return number;
}

}  // namespace

double countWork(const Recipe& recipe, Region region) {
    // The vertical stages also filter the columns that the horizontal one reads, but interpolate after it.
    const Interpolation* blend = recipe.y.interpolation();
    const double last = blend != nullptr ? interpolationCost(blend->inputs) : 0;
    const double first = costOf(recipe.y, region.rows) - last;
    const double down = count(recipe.x.sourcesFor(region.columns)) * first + count(region.columns) * last;
    const double across =
        count(region.columns) * (costOf(recipe.x, region.columns) + transposeCost(recipe.x));
    const Span filteredRows = blend != nullptr ? blend->inputFor(region.rows) : region.rows;
    return (down * count(region.rows) + across * count(filteredRows)) * workCost(recipe.formats.work);
}

std::vector<Region> splitIntoTiles(const Recipe& recipe, Region region, TileColumns columns, int threads,
                                   TileShape shape) {
    if (threads <= 1) return {region};
    const Index mostColumns =
        shape != TileShape::Stripes ? std::min<Index>(threads, region.columns.size() / columns.least) : 1;

    const auto rowsFor = [&](Index gridColumns) {
        return std::min(threads / gridColumns, region.rows.size());
    };
    const auto workFor = [&](Index gridColumns) {
        const Index gridRows = rowsFor(gridColumns);
        return countWork(recipe, {share(region.columns, gridColumns / 2, gridColumns),
                                  share(region.rows, gridRows / 2, gridRows)});
    };
    Index gridColumns = 1;
    for (Index candidate = 2; candidate <= mostColumns; ++candidate) {
        // Full rows stream through memory best, so a grid has to be clearly better.
        if (workFor(candidate) < 0.95 * workFor(gridColumns)) gridColumns = candidate;
    }

    std::vector<Region> tiles;
    const Index gridRows = rowsFor(gridColumns);
    for (Index i = 0; i < gridColumns * gridRows; ++i) {
        tiles.push_back({share(region.columns, i % gridColumns, gridColumns),
                         share(region.rows, i / gridColumns, gridRows)});
    }
    return tiles;
}

std::vector<Region> splitIntoPanels(const Recipe& recipe, Region tile, TileColumns columns,
                                    Index sampleBytes) {
    const Index pixelWorkBytes = columns.samples * sampleBytes;
    constexpr Index kLongestRowBytes = Index{256} * 1024;
    // A grid cuts a few rows into a segment for each lane, and each segment has margins of its own.
    const bool isSegmented =
        recipe.x.interpolation() != nullptr && tile.rows.size() * columns.samples < kMaxCellRows;
    const Index narrowest = columns.least + (isSegmented ? 128 : columns.reachesOfPanel) * reachOf(recipe.x);
    const Index forMemory =
        std::min(tile.columns.size() * pixelWorkBytes / kLongestRowBytes, tile.columns.size() / narrowest);
    return panelsOf(tile, std::max({Index{1}, forMemory, panelsForCache(recipe, tile, pixelWorkBytes)}));
}

}  // namespace extb
