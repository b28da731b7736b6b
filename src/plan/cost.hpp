// Rough vector operations for each vector of samples. They only have to rank the choices.
#pragma once

#include "engine/recipe.hpp"

namespace cv::extbinomial::detail {

/// Wider lanes hold fewer samples.
inline double laneCost(Lanes lanes) {
    return lanes == Lanes::Fixed ? 1 : lanes == Lanes::Float ? 2 : 4;
}

inline double firCost(Index terms) {
    return 3 * static_cast<double>(terms) + 3;
}

inline double interpolationCost(Index inputs) {
    return 2 * static_cast<double>(inputs) + 3;
}

constexpr double kTransposeCost = 18;
/// The usual horizontal work on each row that the vertical stages leave.
constexpr double kAcrossCost = 40;

/// The stages along the recipe's axis, border included, without transposes.
inline double costOf(const AxisRecipe& recipe) {
    const Span out = recipe.axis.inside();
    const auto share = [&](Span span) {
        return static_cast<double>(span.size()) / static_cast<double>(out.size());
    };
    if (recipe.chain) {
        const int boxes = recipe.chain->boxes.count;
        return (recipe.chain->inIntegers ? 3 * boxes + 12 : 20 * boxes + 20) * share(recipe.inputFor(out));
    }
    double cost = recipe.interpolation ? interpolationCost(recipe.interpolation->inputs) : 0;
    if (recipe.rim) cost += firCost(recipe.rim->terms() + 2);
    for (std::size_t i = 0; i < recipe.firs.size(); ++i) {
        cost += firCost(recipe.firs[i].terms()) * share(recipe.inputFor(out, i + 1));
    }
    return cost;
}

/// The same, and `laterCost` for each row that they leave.
inline double costOf(const AxisRecipe& recipe, double laterCost) {
    return costOf(recipe) + laterCost / recipe.period();
}

}  // namespace cv::extbinomial::detail
