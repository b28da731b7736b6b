#include "plan/rim.hpp"

#include <cmath>
#include <numeric>

#include "plan/boxes.hpp"
#include "plan/cost.hpp"
#include "plan/response.hpp"
#include "plan/rounding.hpp"

namespace cv::extbinomial::detail {
namespace {

/// The outermost knot's triangle must end inside the kernel.
Index knotsEachSide(Index radius, Index spacing) {
    return (radius + 1) / spacing - 1;
}

double costWith(Index radius, Index spacing) {
    const Index knots = knotsEachSide(radius, spacing);
    return firCost(knots + 1) + firCost(spacing) + firCost(radius - knots * spacing) + firCost(1);
}

AxisRecipe rimmedStages(const Fir& kernel, Index spacing, Lanes lanes) {
    const Index radius = -kernel.first;
    const Index outermost = knotsEachSide(radius, spacing) * spacing;
    const auto tap = [&](Index offset) { return kernel.taps[radius + offset]; };

    // A chord lies off its curve by this share of the second difference on average, so the knots move against
    // it.
    const double sag = (1 - 1 / static_cast<double>(spacing * spacing)) / 12;
    Fir knots{{}, -outermost};
    knots.spacing = spacing;
    for (Index at = -outermost; at <= outermost; at += spacing) {
        const Index middle = std::min(std::abs(at), radius - spacing);
        knots.taps.push_back(
            std::max(0.0, tap(at) - sag * (tap(middle - spacing) - 2 * tap(middle) + tap(middle + spacing))));
    }

    Fir rim{{}, -radius};
    rim.gap = 2 * outermost + 1;
    for (Index at = -radius; at <= radius; ++at) {
        const Index past = std::abs(at) - outermost;
        const double drawn = knots.taps.back() * static_cast<double>(std::max<Index>(spacing - past, 0)) /
                             static_cast<double>(spacing);
        if (past > 0) rim.taps.push_back(std::max(0.0, tap(at) - drawn));
    }

    // The knots get exactly the weight that the rounded rim leaves.
    roundWeights(rim, lanes);
    const auto sum = [](const Fir& fir) { return std::accumulate(fir.taps.begin(), fir.taps.end(), 0.0); };
    const double scale = (1 - sum(rim)) / sum(knots);
    for (double& knot : knots.taps) knot *= scale;

    AxisRecipe recipe;
    recipe.firs = {knots, kernelOfBoxes(boxesForStep(static_cast<int>(spacing), 2))};
    recipe.rim = rim;
    roundWeights(recipe, lanes);
    return recipe;
}

}  // namespace

std::optional<AxisRecipe> findRimmedStages(const Fir& kernel, Border border, Lanes lanes,
                                           const Tolerance& tolerance) {
    const Index radius = -kernel.first;
    std::vector<Index> spacings;
    for (Index spacing = 2; spacing * spacing <= 2 * radius; ++spacing) {
        if (costWith(radius, spacing) < 0.75 * firCost(kernel.terms())) spacings.push_back(spacing);
    }
    while (!spacings.empty()) {
        const auto cheapest = std::min_element(spacings.begin(), spacings.end(), [&](Index a, Index b) {
            return costWith(radius, a) < costWith(radius, b);
        });
        AxisRecipe stages = rimmedStages(kernel, *cheapest, lanes);
        stages.axis = endlessAxis(border);
        if (!tolerance.admits(stages, lanes, 0)) break;  // the others have longer sums
        if (tolerance.admits(stages, lanes, worstError(stages, kernel))) return stages;
        spacings.erase(cheapest, spacings.end());  // wider spacings are further off
    }
    return std::nullopt;
}

}  // namespace cv::extbinomial::detail
