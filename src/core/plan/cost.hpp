// Rough vector operations for each vector of samples. They only have to rank the choices.
#pragma once

#include "core/plan/forms/rules.hpp"

namespace extb {

/// A vector holds fewer samples of a wider type.
inline double workCost(WorkType work) {
    return work == WorkType::Double ? 4 : work == WorkType::Fixed ? 1 : 2;
}

inline double firCost(Index terms) {
    return 3 * static_cast<double>(terms) + 3;
}

inline double interpolationCost(Index inputs) {
    return 2 * static_cast<double>(inputs) + 3;
}

/// Along rows, every form but the direct FIR works on cells.
inline double transposeCost(const AxisRecipe& horizontal) {
    constexpr double kThereAndBack = 18;
    return horizontal.directFir() != nullptr ? 0 : kThereAndBack;
}

/// The usual horizontal work on each row that the vertical stages leave.
constexpr double kHorizontalCost = 40;
/// findShortcuts takes about as long as this cost, summed over an image's pixels.
constexpr double kSearchCost = 6e6;

/// It takes longer for a kernel that ends with too high a step for a coarse grid to keep within `allowed`.
inline double momentSearchCost(const Fir& kernel, double allowed) {
    constexpr double kHighStep = 30;
    constexpr double kCostOfTap = 2e5;
    constexpr Index kMostTaps = 300;
    const bool endsWithStep = kernel.taps.front() * static_cast<double>(kernel.terms()) > kHighStep * allowed;
    return endsWithStep ? kCostOfTap * static_cast<double>(std::min(kernel.size(), kMostTaps)) : 0;
}

/// How many of `positions` there are for each of the outputs `out`.
inline double perOutput(Span positions, Span out) {
    return static_cast<double>(positions.size()) / static_cast<double>(out.size());
}

/// The stages along all of the recipe's axis, without transposes, and `laterCost` for each row that they
/// leave.
inline double costOf(const AxisRecipe& recipe, double laterCost) {
    return costOf(recipe, recipe.axis.inside()) + laterCost / recipe.factor();
}

}  // namespace extb
