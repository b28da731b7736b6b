#include "core/plan/planner.hpp"

#include <array>
#include <limits>

#include "core/plan/chain_setup.hpp"
#include "core/plan/cost.hpp"
#include "core/plan/direct.hpp"
#include "core/plan/fold.hpp"
#include "core/plan/response.hpp"
#include "core/plan/unit_range.hpp"

namespace extb {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

/// One axis of the image that is planned for.
struct AxisTask {
    const AxisTarget& target;
    const AxisShortcut& shortcut;
    Depth input;
    bool isHorizontal;
    Axis axis;
    Fir folded;  ///< the kernel, no longer than this axis needs
};

/// A way to blur an axis. As it is made, it stands for a form that does not apply.
struct Candidate {
    double cost = kNever;
    std::optional<AxisRecipe> recipe{};  ///< none if it errs too much in this work type
};

// `laterCost` is the horizontal work on each row that these stages leave.

double costIn(const AxisTask& task, const AxisRecipe& recipe, double laterCost) {
    const bool transposes = task.isHorizontal && !std::holds_alternative<KnotsAndRim>(recipe.form);
    return costOf(recipe, laterCost) + (transposes ? kTransposeCost : 0);
}

/// chainOf picks sums that are exact enough.
Candidate chainCandidate(const AxisTask& task, WorkType work, double laterCost) {
    if (!task.target.boxes) return {};
    AxisRecipe recipe{task.axis, chainOf(*task.target.boxes, task.input, work, task.axis.border)};
    return {costIn(task, recipe, laterCost), std::move(recipe)};
}

/// The search has bounded its error on an endless axis. Only renormalisation can tell a short one from that.
Candidate shortcutCandidate(const AxisTask& task, WorkType work, double laterCost) {
    const std::optional<Shortcut>& found = task.shortcut.found;
    if (!found) return {};
    AxisRecipe recipe{task.axis, found->recipe.form};
    const double cost = costIn(task, recipe, laterCost);
    if (found->work > work) return {cost};
    const bool isShort = task.axis.border == Border::Renormalize && task.axis.length <= recipe.reach();
    if (isShort && !task.shortcut.budget.admits(recipe, work, worstError(recipe, task.target.kernel)))
        return {};
    return {cost, std::move(recipe)};
}

Candidate directCandidate(const AxisTask& task, WorkType work, double laterCost) {
    // A named degree means the chain, unless the kernel outgrows the image.
    if (task.target.boxes && task.folded.size() == task.target.kernel.size()) return {};
    std::optional<AxisRecipe> recipe = directFir(task.folded, task.axis, work, task.shortcut.budget);
    const Fir& fir = recipe ? std::get<Fir>(recipe->form) : task.folded;
    return {firCost(fir.terms()) + laterCost, std::move(recipe)};
}

struct Choice {
    Candidate best;
    bool isCheapest;  ///< no candidate that does not fit would have cost less
};

Choice cheapestFitting(const AxisTask& task, WorkType work, double laterCost) {
    std::array<Candidate, 3> candidates{chainCandidate(task, work, laterCost),
                                        shortcutCandidate(task, work, laterCost),
                                        directCandidate(task, work, laterCost)};
    Candidate best;
    double leastCost = kNever;
    for (Candidate& candidate : candidates) {
        leastCost = std::min(leastCost, candidate.cost);
        if (candidate.recipe && candidate.cost < best.cost) best = std::move(candidate);
    }
    const bool isCheapest = best.recipe && best.cost == leastCost;
    return {std::move(best), isCheapest};
}

void addEdgeGains(AxisRecipe& recipe, const Fir& kernel) {
    if (recipe.axis.border != Border::Renormalize) return;
    recipe.gains =
        std::holds_alternative<Chain>(recipe.form) ? edgeGains({recipe.axis, kernel}) : edgeGains(recipe);
}

}  // namespace

bool isWorthSearching(const Target& target, Extent size) {
    const auto terms = [](const AxisTarget& axis, Index length) {
        return (foldedSize(axis.kernel.size(), {length, axis.border}) + 1) / 2;
    };
    const double costOfEachPixel =
        firCost(terms(target.x, size.width) + terms(target.y, size.height)) * workCost(target.narrowest);
    return costOfEachPixel * static_cast<double>(size.width) * static_cast<double>(size.height) > kSearchCost;
}

Recipe planRecipe(const Target& target, const Shortcuts& shortcuts, Extent size) {
    const auto taskOf = [&](const AxisTarget& wanted, const AxisShortcut& shortcut, bool isHorizontal) {
        const Axis axis{isHorizontal ? size.width : size.height, wanted.border};
        return AxisTask{wanted,       shortcut, target.depths.input,
                        isHorizontal, axis,     foldKernel(wanted.kernel, axis)};
    };
    const AxisTask taskX = taskOf(target.x, shortcuts.x, true);
    const AxisTask taskY = taskOf(target.y, shortcuts.y, false);
    if (target.bitExactWork) {
        return {{target.depths, *target.bitExactWork},
                {taskX.axis, trimTails(taskX.folded, 0)},
                {taskY.axis, trimTails(taskY.folded, 0)}};
    }

    Recipe best;
    double bestCost = kNever;
    for (WorkType work = target.narrowest;; work = wider(work)) {
        Choice x = cheapestFitting(taskX, work, 0);
        if (!x.best.recipe) continue;
        Choice y = cheapestFitting(taskY, work, x.best.cost);  // so its cost is that of both axes
        if (!y.best.recipe) continue;
        if (const double cost = y.best.cost * workCost(work); cost < bestCost) {
            bestCost = cost;
            best = {{target.depths, work}, std::move(*x.best.recipe), std::move(*y.best.recipe)};
        }
        if (work == WorkType::Double || (x.isCheapest && y.isCheapest)) break;
    }
    if (isReal(target.depths.output)) {
        keepWithinOne(best.x.form, best.formats.work);
        keepWithinOne(best.y.form, best.formats.work);
    }
    addEdgeGains(best.x, target.x.kernel);
    addEdgeGains(best.y, target.y.kernel);
    return best;
}

}  // namespace extb
