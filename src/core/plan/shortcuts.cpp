#include "core/plan/planner.hpp"

#include "core/plan/candidates.hpp"
#include "core/plan/fold.hpp"
#include "core/plan/response.hpp"

namespace extb {
namespace {

/// Whether so much of the kernel would read the border that stages are better fitted to this very axis.
bool outgrows(const AxisTarget& axis, Index length, const Tolerance& tolerance) {
    const Index size = axis.kernel.size();
    if (tolerance.isFaithful()) return axis.mayHaveShortcut() && size > length;
    return axis.mayHaveShortcut() && size > kLongKernel &&
           (axis.bell ? axis.bell->order == 0 : !axis.kernel.isAsymmetric) &&
           2 * size > 3 * foldedSize(size, axis.axisOf(length));
}

/// The cheaper of a coarse grid and block moments, where they keep `budget` in `work`.
std::optional<AxisRecipe> cheapestShortcut(const AxisTarget& target, const Axis& axis, WorkType work,
                                           const Tolerance& budget, double laterCost,
                                           std::vector<GridTrial>& trials) {
    std::optional<AxisRecipe> grid;
    // A grid seldom follows another hump closely.
    const std::optional<Bell> like =
        target.bell || !budget.isLoose() ? target.bell : bellOfHump(target.kernel);
    if (like && !budget.isFaithful()) grid = findCoarseGrid(target.kernel, *like, axis, work, budget, trials);
    const double toBeat =
        grid ? costOf(*grid, laterCost) - laterCost : roughCostOfFir(target.kernel, axis, work, budget);
    std::optional<AxisRecipe> moments = findMoments(target.kernel, target.bell, axis, work, budget, toBeat);
    return moments ? std::move(moments) : std::move(grid);
}

/// In the narrowest work type that has a shortcut, unless a narrower one can do with the direct FIR.
std::optional<Shortcut> findShortcut(const AxisTarget& target, const Axis& axis, WorkType narrowest,
                                     const Tolerance& budget, double laterCost,
                                     std::vector<GridTrial>& trials) {
    if (!target.mayHaveShortcut()) return std::nullopt;
    for (WorkType work = narrowest;; work = wider(work)) {
        if (auto recipe = cheapestShortcut(target, axis, work, budget, laterCost, trials)) {
            return Shortcut{std::move(*recipe), work};
        }
        if (findDirectFir(foldKernel(target.kernel, axis), axis, work, budget)) return std::nullopt;
    }
}

/// As little of `budget` as an axis' stages need. What they leave may buy a coarser grid on the next axis,
/// and so fewer rows for them to filter.
Tolerance neededBudget(const AxisTarget& axis, const AxisShortcut& search, WorkType narrowest) {
    const Tolerance& budget = search.budget;
    if (axis.kernel.size() > kLongKernel || budget.isFaithful()) {
        return budget;  // the other axes must not depend on this one's length
    }
    if (axis.boxes) return budget;  // it may buy narrower sums
    if (axis.kernel.isAsymmetric) return budget;
    if (search.found) {
        // On a grid this coarse the rows are few already, and a finer bound would not repay its time.
        constexpr int kCoarseFactor = 8;
        const AxisRecipe& recipe = search.found->recipe;
        // Nor would that of moments for 8 bits, where the next axis takes moments too.
        if (recipe.factor() >= kCoarseFactor || (recipe.moments() != nullptr && budget.isEightBit())) {
            return budget;
        }
        return budget.shrunkTo(worstError(recipe, axis.kernel) +
                               budget.counted(roundingOf(recipe, search.found->work).onAnyImage));
    }
    if (axis.border == Border::Renormalize && narrowest == WorkType::Fixed) {
        const auto direct = findDirectFir(axis.kernel, endlessAxis(axis.border), narrowest, budget);
        return direct ? budget.shrunkTo(errorBound(*direct, axis.kernel, narrowest)) : budget;
    }
    const bool hardlyErrs =
        axis.kernel.terms() <= Tolerance::kShortFirTerms || (axis.bell && narrowest != WorkType::Fixed);
    return hardlyErrs ? budget.shrunkTo(0) : budget;
}

bool haveSameShortcut(const AxisTarget& a, const AxisTarget& b) {
    return a.mayHaveShortcut() && b.mayHaveShortcut() && a.border == b.border &&
           a.kernel.first == b.kernel.first && a.kernel.taps == b.kernel.taps;
}

/// Of the axes so far, for each row that the next one leaves.
double costWith(const AxisShortcut& search, const AxisTarget& axis, WorkType work, double laterCost,
                bool isHorizontal) {
    if (!search.found) {
        return roughCostOfFir(axis.kernel, endlessAxis(axis.border), work, search.budget) + laterCost;
    }
    return costAlong(isHorizontal, search.found->recipe, laterCost);
}

/// Each axis in `narrowest` if it can be, from the inside out.
Shortcuts searchFrom(WorkType narrowest, const Target& target, const Lengths* lengths) {
    std::size_t last = axisCount(target) - 1;
    while (last > 1 && along(target, last).isCopy()) --last;

    Shortcuts shortcuts = noShortcuts(target);
    Tolerance budget = target.tolerance;
    // Nothing follows the first axis. But a grid does nearly as well there, and spares the next its search.
    // For a close fit, block moments still win while they can pass on the budget that they leave.
    const bool sharesGrid =
        budget.isLoose() || (haveSameShortcut(target.x, target.y) && target.x.kernel.size() > kLongKernel);
    double laterCost = sharesGrid ? kHorizontalCost : 0;
    std::optional<std::size_t> searched;  // the latest axis, if this one would find the same
    std::vector<GridTrial> trials;
    const AxisTarget* tried = nullptr;  // their kernel, if they serve an axis of any length
    for (std::size_t i = 0; i <= last; ++i) {
        const AxisTarget& axis = along(target, i);
        if (i > 1 && axis.isCopy()) continue;
        AxisShortcut& result = along(shortcuts, i);
        result.budget = budget;
        // Along rows, nothing beats a short FIR by much.
        const bool searches = i > 0 || axis.kernel.terms() > Tolerance::kShortFirTerms;
        const bool isOutgrown = lengths != nullptr && outgrows(axis, along(*lengths, i), budget);
        if (!isOutgrown && searched && haveSameShortcut(axis, along(target, *searched))) {
            result.found = along(shortcuts, *searched).found;
        } else if (searches || isOutgrown) {
            const Axis served = isOutgrown ? axis.axisOf(along(*lengths, i)) : endlessAxis(axis.border);
            if (tried == nullptr || isOutgrown || !haveSameShortcut(axis, *tried)) trials.clear();
            result.found = findShortcut(axis, served, narrowest, budget, laterCost, trials);
            tried = isOutgrown ? nullptr : &axis;
        }
        if (i == last) break;
        if (!budget.isOneLevel()) {
            laterCost = costWith(result, axis, narrowest, i > 0 ? laterCost : 0, i == 0);
        }
        result.budget = neededBudget(axis, result, narrowest);
        const Tolerance next = result.budget.rest();
        // A grid that was passed over here may pay on the next axis, where it leaves fewer rows to this one.
        const bool isSettled =
            budget.isLoose() || budget.isFaithful() || (result.found && result.found->recipe.factor() > 1);
        searched = searches && isSettled && !isOutgrown && next.total() == budget.total() ? std::optional(i)
                                                                                          : std::nullopt;
        budget = next;
    }
    return shortcuts;
}

/// Whether a search in `work` may find something cheaper than `recipe`: an axis has held back for a narrower
/// type that another could not keep to, or has only just fitted into that.
bool mayGainIn(WorkType work, const Recipe& recipe, const Shortcuts& shortcuts, const Target& target) {
    const Tolerance& tolerance = target.tolerance;
    for (std::size_t i = 0; i < axisCount(recipe); ++i) {
        const AxisShortcut& search = along(shortcuts, i);
        if (search.found && search.found->work >= work) continue;
        // Where rounding has left a short bell's stages room, a wider type would only find the same.
        const AxisRecipe& chosen = along(recipe, i);
        if (along(target, i).bell && search.found && search.found->work == recipe.formats.work &&
            2 * reachOf(chosen) < kLongKernel &&
            tolerance.counted(roundingOf(chosen, recipe.formats.work).onAnyImage) < tolerance.total() / 2) {
            continue;
        }
        // Of block moments, and of a coarse grid.
        const double usualCost = (search.budget.isFaithful() ? 75 : 20) * workCost(work);
        if (costOf(chosen, 0) * workCost(recipe.formats.work) > usualCost) return true;
    }
    return false;
}

}  // namespace

bool outgrows(const Target& target, const Lengths& lengths) {
    for (std::size_t i = 0; i < axisCount(target); ++i) {
        if (outgrows(along(target, i), along(lengths, i), target.tolerance)) return true;
    }
    return false;
}

Shortcuts findShortcuts(const Target& target, const Lengths* lengths) {
    Shortcuts best = searchFrom(target.narrowest, target, lengths);
    const WorkType widest = target.tolerance.isLoose() ? WorkType::Float : WorkType::Double;
    if (target.narrowest >= widest || target.tolerance.isOneLevel() || target.x.boxes || target.y.boxes) {
        return best;
    }

    const Index endless = endlessAxis(Border::Constant).length;
    const Lengths judged =
        lengths != nullptr ? *lengths : Lengths{endless, endless, std::vector(target.outer.size(), endless)};
    Recipe recipe = chooseForms(target, best, judged);
    for (WorkType work = target.narrowest; work != widest;) {
        work = wider(work);
        if (!mayGainIn(work, recipe, best, target)) continue;
        Shortcuts other = searchFrom(work, target, lengths);
        Recipe itsRecipe = chooseForms(target, other, judged);
        if (costOf(itsRecipe) >= costOf(recipe)) continue;
        best = std::move(other);
        recipe = std::move(itsRecipe);
    }
    return best;
}

Extent windowOf(const Target& target, const Shortcuts& shortcuts) {
    const auto length = [](const AxisTarget& axis, const AxisShortcut& shortcut) {
        return std::max(axis.nominalSize, shortcut.found ? 2 * reachOf(shortcut.found->recipe) + 1 : 0);
    };
    return {length(target.x, shortcuts.x), length(target.y, shortcuts.y)};
}

}  // namespace extb
