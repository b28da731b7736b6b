#include "core/plan/shortcuts.hpp"

#include "core/plan/cost.hpp"
#include "core/plan/direct.hpp"
#include "core/plan/grid_search.hpp"
#include "core/plan/knots_and_rim.hpp"
#include "core/plan/response.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

/// The cheaper of a coarse grid and knots with a rim, where they keep `budget` in `work`.
std::optional<AxisRecipe> cheapestShortcut(const AxisTarget& axis, double sigma, WorkType work,
                                           const Tolerance& budget) {
    constexpr double kCheapestRimCost = kHorizontalCost + 40;
    const auto cost = [](const AxisRecipe& recipe) { return costOf(recipe, kHorizontalCost); };

    std::optional<AxisRecipe> grid = findCoarseGrid(axis.kernel, sigma, axis.border, work, budget);
    if (grid && cost(*grid) <= kCheapestRimCost) return grid;
    std::optional<AxisRecipe> rim = findKnotsAndRim(axis.kernel, axis.border, work, budget);
    return rim && (!grid || cost(*rim) < cost(*grid)) ? std::move(rim) : std::move(grid);
}

/// In the narrowest work type that has a shortcut, unless a narrower one can do with the direct FIR.
std::optional<Shortcut> findShortcut(const AxisTarget& axis, WorkType narrowest, const Tolerance& budget) {
    if (!axis.sigma) return std::nullopt;
    for (WorkType work = narrowest;; work = wider(work)) {
        if (auto recipe = cheapestShortcut(axis, *axis.sigma, work, budget)) {
            return Shortcut{std::move(*recipe), work};
        }
        if (directFir(axis.kernel, endlessAxis(axis.border), work, budget)) return std::nullopt;
    }
}

/// As little as the horizontal stages need. What they leave may buy a coarser vertical grid, and so fewer
/// rows to filter horizontally.
Tolerance horizontalBudget(const Target& target, const std::optional<Shortcut>& shortcut) {
    const Tolerance& half = target.tolerance;
    if (shortcut) {
        // On a grid this coarse the rows are few already, and a finer bound would not repay its time.
        constexpr int kCoarseFactor = 8;
        const AxisRecipe& recipe = shortcut->recipe;
        if (recipe.period() >= kCoarseFactor) return half;
        return half.shrunkTo(worstError(recipe, target.x.kernel) + roundingError(recipe, shortcut->work));
    }
    const bool hardlyErrs = target.x.kernel.terms() <= Tolerance::kShortFirTerms ||
                            (target.x.sigma && target.narrowest != WorkType::Fixed);
    return hardlyErrs ? half.shrunkTo(0) : half;
}

}  // namespace

Shortcuts findShortcuts(const Target& target) {
    const AxisTarget& x = target.x;
    const AxisTarget& y = target.y;
    // Along rows, nothing beats a short FIR by much.
    std::optional<Shortcut> forX;
    if (x.kernel.terms() > Tolerance::kShortFirTerms)
        forX = findShortcut(x, target.narrowest, target.tolerance);

    const Tolerance budgetX = horizontalBudget(target, forX);
    const Tolerance budgetY = budgetX.rest();
    const bool isSameSearch = y.sigma == x.sigma && y.nominalSize == x.nominalSize && y.border == x.border &&
                              budgetY.total() == target.tolerance.total();
    std::optional<Shortcut> forY = isSameSearch ? forX : findShortcut(y, target.narrowest, budgetY);
    return {{budgetX, std::move(forX)}, {budgetY, std::move(forY)}};
}

Extent windowOf(const Target& target, const Shortcuts& shortcuts) {
    const auto length = [](const AxisTarget& axis, const AxisShortcut& shortcut) {
        return std::max(axis.nominalSize, shortcut.found ? 2 * shortcut.found->recipe.reach() + 1 : 0);
    };
    return {length(target.x, shortcuts.x), length(target.y, shortcuts.y)};
}

}  // namespace extb
