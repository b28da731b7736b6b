// The one cost model: rough vector operations for each vector of samples. It only has to rank the choices.
// `extbinomial_perf --benchmark_filter=^cost/` times it. With AVX2 on a Zen 3, a unit takes 8 to 15 ps in
// every form, and 2 to 12 ps in a search.
#pragma once

#include "core/plan/forms/rules.hpp"
#include "core/plan/tolerance.hpp"

namespace extb {

/// A vector holds fewer samples of a wider type.
inline double workCost(WorkType work) {
    return work == WorkType::Double ? 4 : work == WorkType::Fixed ? 1 : 2;
}

constexpr double kProductCost = 2;  ///< a multiplication and an addition
constexpr double kOutputCost = 3;   ///< starting a sum, narrowing it and storing it

/// A term first adds its pair of samples. The other two are by their times on a Zen 5; see Fir.
constexpr double kTermCost = 1 + kProductCost;
constexpr double kSlidingTermCost = 1.85;
constexpr double kTermCostAboutPivot = 2.8;

inline double firCost(Index terms, double termCost = kTermCost) {
    return termCost * static_cast<double>(terms) + kOutputCost;
}

inline double termCostOf(const Fir& fir) {
    if (fir.isAsymmetric) return kProductCost;
    return fir.hasPivot ? kTermCostAboutPivot : fir.slides ? kSlidingTermCost : kTermCost;
}

inline double interpolationCost(Index inputs) {
    return kProductCost * static_cast<double>(inputs) + kOutputCost;
}

/// The products of a group's two rims, tap by tap. Each running sum instead takes one in and gives one out.
inline Index productsOfDirectRims(const BlockMoments& form) {
    return (form.size + 2 * form.shared() + 2) * form.size;
}
inline Index productsOfRimSum(const BlockMoments& form) {
    return Index{4} * form.size + 2 * form.shared();
}

/// Along rows, every form but the direct FIR works on cells.
inline double transposeCost(const AxisRecipe& horizontal) {
    constexpr double kThereAndBack = 18;
    return horizontal.directFir() != nullptr ? 0 : kThereAndBack;
}

/// Block moments of the lowest orders cost this much, so they need not be searched for to beat less.
constexpr double kLeastMomentsCost = 18;

/// The usual horizontal work on each row that the vertical stages leave: transposes and a coarse grid.
constexpr double kHorizontalCost = 40;

/// findShortcuts takes about as long as this cost, summed over an image's pixels.
inline double searchCost(const Fir& kernel, const Tolerance& tolerance) {
    // With more taps than these, direct FIRs soon cost more than any search.
    const auto taps = static_cast<double>(std::min<Index>(kernel.size(), tolerance.isLoose() ? 240 : 2000));
    constexpr double kCostOfTap = 2.5e4;
    // Between loose and faithful, several grids and several block moments are checked at every tap.
    if (!tolerance.isFaithful()) return kCostOfTap * taps * (tolerance.isLoose() ? 1 : 4);
    // The fainter the tails that must be right, the more and the smaller are the blocks.
    const int faintness = -std::ilogb(std::max(std::abs(kernel.taps.front()), DBL_MIN)) / 16;
    return kCostOfTap * taps * std::max(faintness, 1);
}

/// A search that knows only the taps takes so much longer.
constexpr double kTapsOverBell = 4;

/// How many of `positions` there are for each of the outputs `out`.
inline double perOutput(Span positions, Span out) {
    return static_cast<double>(positions.size()) / static_cast<double>(out.size());
}

/// The stages along all of the recipe's axis, without transposes, and `laterCost` for each row that they
/// leave.
inline double costOf(const AxisRecipe& recipe, double laterCost) {
    return costOf(recipe, recipe.axis.inside()) + laterCost / recipe.factor();
}

/// The same, with the transposes that an axis along rows needs.
inline double costAlong(bool isHorizontal, const AxisRecipe& recipe, double laterCost) {
    return costOf(recipe, laterCost) + (isHorizontal ? transposeCost(recipe) : 0);
}

}  // namespace extb
