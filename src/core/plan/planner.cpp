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
    if (isShort && !task.shortcut.budget.admits(recipe, work, worstError(recipe, task.target.kernel))) {
        return {};
    }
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

/// What can only be done once the form is chosen.
void finish(AxisRecipe& recipe, const AxisTarget& target, Formats formats) {
    if (target.gain) {
        auto* grid = std::get_if<CoarseGrid>(&recipe.form);
        Fir& last = grid != nullptr ? grid->firs.back() : std::get<Fir>(recipe.form);
        for (double& tap : last.taps) tap *= *target.gain;
    } else if (isReal(formats.depths.output)) {
        keepWithinOne(recipe.form, formats.work);
    }
    if (recipe.axis.border != Border::Renormalize) return;
    const bool isChain = std::holds_alternative<Chain>(recipe.form);
    recipe.gains = isChain ? edgeGains({recipe.axis, target.kernel}) : edgeGains(recipe);
}

struct Tasks {
    AxisTask x;
    AxisTask y;
    std::vector<AxisTask> outer{};
};

struct Plan {
    Recipe recipe;
    double cost = 0;
    bool isCheapest = true;
};

/// None if some axis has no candidate that fits in this work type.
std::optional<Plan> planIn(Formats formats, const Tasks& tasks) {
    Plan plan{{formats, {}, {}, std::vector<AxisRecipe>(tasks.outer.size())}};
    for (std::size_t i = 0; i < axisCount(tasks); ++i) {
        Choice choice = cheapestFitting(along(tasks, i), formats.work, plan.cost);
        if (!choice.best.recipe) return std::nullopt;
        along(plan.recipe, i) = std::move(*choice.best.recipe);
        plan.cost = choice.best.cost;  // that of the axes inside is part of it
        plan.isCheapest = plan.isCheapest && choice.isCheapest;
    }
    plan.cost *= workCost(formats.work);
    return plan;
}

}  // namespace

bool isWorthSearching(const Target& target, const Lengths& lengths) {
    Index terms = 0;
    double pixels = 1;
    for (std::size_t i = 0; i < axisCount(target); ++i) {
        const AxisTarget& axis = along(target, i);
        terms += (foldedSize(axis.kernel.size(), axis.axisOf(along(lengths, i))) + 1) / 2;
        pixels *= static_cast<double>(along(lengths, i));
    }
    return firCost(terms) * workCost(target.narrowest) * pixels > kSearchCost;
}

Recipe planRecipe(const Target& target, const Shortcuts& shortcuts, const Lengths& lengths) {
    const auto taskOf = [&](std::size_t i) {
        const AxisTarget& wanted = along(target, i);
        const Axis axis = wanted.axisOf(along(lengths, i));
        return AxisTask{
            wanted, along(shortcuts, i), target.depths.input, i == 0, axis, foldKernel(wanted.kernel, axis)};
    };
    Tasks tasks{taskOf(0), taskOf(1)};
    for (std::size_t i = 2; i < axisCount(target); ++i) tasks.outer.push_back(taskOf(i));
    if (target.bitExactWork) {
        return {{target.depths, *target.bitExactWork},
                {tasks.x.axis, trimTails(std::move(tasks.x.folded), 0)},
                {tasks.y.axis, trimTails(std::move(tasks.y.folded), 0)}};
    }

    Plan best{{}, kNever};
    for (WorkType work = target.narrowest;; work = wider(work)) {
        std::optional<Plan> plan = planIn({target.depths, work}, tasks);
        const bool isLast = work == WorkType::Double || (plan && plan->isCheapest);
        if (plan && plan->cost < best.cost) best = std::move(*plan);
        if (isLast) break;
    }
    for (std::size_t i = 0; i < axisCount(target); ++i) {
        finish(along(best.recipe, i), along(target, i), best.recipe.formats);
    }
    return std::move(best.recipe);
}

}  // namespace extb
