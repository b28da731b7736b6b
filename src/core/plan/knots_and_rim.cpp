#include "core/plan/knots_and_rim.hpp"

#include <cmath>
#include <numeric>

#include "core/plan/boxes.hpp"
#include "core/plan/cost.hpp"
#include "core/plan/response.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

/// The outermost knot's triangle must end inside the kernel.
Index knotsEachSide(Index radius, Index spacing) {
    return (radius + 1) / spacing - 1;
}

double costWith(Index radius, Index spacing) {
    const Index knots = knotsEachSide(radius, spacing);
    return firCost(knots + 1) + firCost(spacing) + firCost(radius - knots * spacing) + firCost(1);
}

AxisForm fitKnotsAndRim(const Fir& kernel, Index spacing, WorkType work) {
    const Index radius = -kernel.first;
    const Index outermost = knotsEachSide(radius, spacing) * spacing;
    const auto tap = [&](Index offset) { return kernel.taps[radius + offset]; };

    // Straight lines cut the curve's bends short, on average by this share of its second difference. Each
    // knot is moved that far the other way, so that the lines err to both sides.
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
    roundWeights(rim, work);
    const auto sum = [](const Fir& fir) { return std::accumulate(fir.taps.begin(), fir.taps.end(), 0.0); };
    const double scale = (1 - sum(rim)) / sum(knots);
    for (double& knot : knots.taps) knot *= scale;

    AxisForm form = KnotsAndRim{knots, kernelOfBoxes(boxesForStep(static_cast<int>(spacing), 2)), rim};
    roundWeights(form, work);
    return form;
}

}  // namespace

std::optional<AxisRecipe> findKnotsAndRim(const Fir& kernel, Border border, WorkType work,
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
        AxisRecipe stages{endlessAxis(border), fitKnotsAndRim(kernel, *cheapest, work)};
        if (!tolerance.admits(stages, work, 0)) break;  // the others have longer sums
        if (tolerance.admits(stages, work, worstError(stages, kernel))) return stages;
        spacings.erase(cheapest, spacings.end());  // wider spacings are further off
    }
    return std::nullopt;
}

}  // namespace extb
