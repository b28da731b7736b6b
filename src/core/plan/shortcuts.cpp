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
std::optional<AxisRecipe> cheapestShortcut(const AxisTarget& axis, Bell bell, WorkType work,
                                           const Tolerance& budget) {
    constexpr double kCheapestRimCost = kHorizontalCost + 40;
    const auto cost = [](const AxisRecipe& recipe) { return costOf(recipe, kHorizontalCost); };

    std::optional<AxisRecipe> grid = findCoarseGrid(axis.kernel, bell, axis.border, work, budget);
    if (bell.order > 0 || (grid && cost(*grid) <= kCheapestRimCost)) return grid;
    std::optional<AxisRecipe> rim = findKnotsAndRim(axis.kernel, axis.border, work, budget);
    return rim && (!grid || cost(*rim) < cost(*grid)) ? std::move(rim) : std::move(grid);
}

/// In the narrowest work type that has a shortcut, unless a narrower one can do with the direct FIR.
std::optional<Shortcut> findShortcut(const AxisTarget& axis, WorkType narrowest, const Tolerance& budget) {
    if (!axis.bell) return std::nullopt;
    for (WorkType work = narrowest;; work = wider(work)) {
        if (auto recipe = cheapestShortcut(axis, *axis.bell, work, budget)) {
            return Shortcut{std::move(*recipe), work};
        }
        if (directFir(axis.kernel, endlessAxis(axis.border), work, budget)) return std::nullopt;
    }
}

/// As little of `budget` as an axis' stages need. What they leave may buy a coarser grid on the next axis,
/// and so fewer rows for them to filter.
Tolerance neededBudget(const AxisTarget& axis, const AxisShortcut& search, WorkType narrowest) {
    const Tolerance& budget = search.budget;
    if (search.found) {
        // On a grid this coarse the rows are few already, and a finer bound would not repay its time.
        constexpr int kCoarseFactor = 8;
        const AxisRecipe& recipe = search.found->recipe;
        if (recipe.period() >= kCoarseFactor) return budget;
        return budget.shrunkTo(worstError(recipe, axis.kernel) + roundingError(recipe, search.found->work));
    }
    const bool hardlyErrs =
        axis.kernel.terms() <= Tolerance::kShortFirTerms || (axis.bell && narrowest != WorkType::Fixed);
    return hardlyErrs ? budget.shrunkTo(0) : budget;
}

bool haveSameShortcut(const AxisTarget& a, const AxisTarget& b) {
    return a.bell && b.bell && a.bell->sigma == b.bell->sigma && a.bell->order == b.bell->order &&
           a.nominalSize == b.nominalSize && a.border == b.border;
}

}  // namespace

Shortcuts findShortcuts(const Target& target) {
    std::size_t last = axisCount(target) - 1;
    while (last > 1 && along(target, last).isCopy()) --last;

    Shortcuts shortcuts = noShortcuts(target);
    Tolerance budget = target.tolerance;
    std::optional<std::size_t> searched;  // the latest axis, if that had the budget that this one has
    for (std::size_t i = 0; i <= last; ++i) {
        const AxisTarget& axis = along(target, i);
        if (i > 1 && axis.isCopy()) continue;
        AxisShortcut& result = along(shortcuts, i);
        result.budget = budget;
        // Along rows, nothing beats a short FIR by much.
        const bool searches = i > 0 || axis.kernel.terms() > Tolerance::kShortFirTerms;
        if (searched && haveSameShortcut(axis, along(target, *searched))) {
            result.found = along(shortcuts, *searched).found;
        } else if (searches) {
            result.found = findShortcut(axis, target.narrowest, budget);
        }
        if (i == last) break;
        result.budget = neededBudget(axis, result, target.narrowest);
        const Tolerance next = result.budget.rest();
        searched = searches && next.total() == budget.total() ? std::optional(i) : std::nullopt;
        budget = next;
    }
    return shortcuts;
}

Extent windowOf(const Target& target, const Shortcuts& shortcuts) {
    const auto length = [](const AxisTarget& axis, const AxisShortcut& shortcut) {
        return std::max(axis.nominalSize, shortcut.found ? 2 * shortcut.found->recipe.reach() + 1 : 0);
    };
    return {length(target.x, shortcuts.x), length(target.y, shortcuts.y)};
}

}  // namespace extb
