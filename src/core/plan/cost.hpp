// Rough vector operations for each vector of samples. They only have to rank the choices.
#pragma once

#include "core/base/recipe.hpp"

namespace extb {

/// A vector holds fewer samples of a wider type.
inline double workCost(WorkType work) {
    return work == WorkType::Fixed ? 1 : work == WorkType::Float ? 2 : 4;
}

inline double firCost(Index terms) {
    return 3 * static_cast<double>(terms) + 3;
}

inline double interpolationCost(Index inputs) {
    return 2 * static_cast<double>(inputs) + 3;
}

inline double momentsCost(const BlockMoments& form) {
    const Index forGroup = form.blocks() * form.order * (2 * form.order + 2) +
                           (form.sharedLeft() + form.sharedRight()) * (form.order + 3) + 30;
    return 0.8 * (8 * form.order + 12 + static_cast<double>(forGroup) / form.size);
}

constexpr double kTransposeCost = 18;
/// The usual horizontal work on each row that the vertical stages leave.
constexpr double kHorizontalCost = 40;
/// findShortcuts takes about as long as this cost, summed over an image's pixels.
constexpr double kSearchCost = 6e6;

/// It takes longer for a kernel that ends with too high a step for a coarse grid to keep within `allowed`.
inline double momentSearchCost(const Fir& kernel, double allowed) {
    const bool endsWithStep = kernel.taps.front() * static_cast<double>(kernel.terms()) > 30 * allowed;
    return endsWithStep ? 2e5 * static_cast<double>(std::min<Index>(kernel.size(), 300)) : 0;
}

/// The stages along the recipe's axis, border included, without transposes.
inline double costOf(const AxisRecipe& recipe) {
    const Span out = recipe.axis.inside();
    const auto share = [&](Span span) {
        return static_cast<double>(span.size()) / static_cast<double>(out.size());
    };
    const auto firOver = [&](const Fir& fir, Span written) { return firCost(fir.terms()) * share(written); };
    return match(
        recipe.form, [&](const Fir& fir) { return firOver(fir, out); },
        [&](const CoarseGrid& grid) {
            double cost = interpolationCost(grid.interpolation.inputs);
            recipe.forEachFir(out, [&](const Fir& fir, Span written) { cost += firOver(fir, written); });
            return cost;
        },
        [&](const BlockMoments& form) {
            return momentsCost(form) + (share(form.inputFor(out)) - 1) * firCost(form.order) / 2;
        },
        [&](const Chain& chain) {
            const int boxes = chain.boxes.count;
            return (chain.inIntegers ? 3 * boxes + 12 : 20 * boxes + 20) * share(chain.inputFor(out));
        });
}

/// The same, and `laterCost` for each row that they leave.
inline double costOf(const AxisRecipe& recipe, double laterCost) {
    return costOf(recipe) + laterCost / recipe.period();
}

}  // namespace extb
