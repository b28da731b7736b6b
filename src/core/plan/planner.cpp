#include "core/plan/planner.hpp"

#include <array>
#include <limits>

#include "core/plan/candidates.hpp"
#include "core/plan/fold.hpp"
#include "core/plan/narrow_chains.hpp"
#include "core/plan/passes.hpp"
#include "core/plan/response.hpp"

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
    Candidate(double itsCost = kNever) : cost(itsCost) {}
    Candidate(double itsCost, AxisRecipe&& itsRecipe) : cost(itsCost), recipe(std::move(itsRecipe)) {}

    double cost;
    std::optional<AxisRecipe> recipe;  ///< none if it errs too much in this work type
};

// `laterCost` is the horizontal work on each row that these stages leave.

Candidate chainCandidate(const AxisTask& task, WorkType work, double laterCost) {
    if (!task.target.boxes) return {};
    std::optional<Chain> chain =
        findChain(task.target.kernel, *task.target.boxes, task.input, task.axis, work, task.shortcut.budget);
    if (!chain) return {0};
    AxisRecipe recipe{task.axis, std::move(*chain)};
    return {costAlong(task.isHorizontal, recipe, laterCost), std::move(recipe)};
}

/// The search has bounded its error on this axis or an endless one. Only renormalisation can tell a short one
/// from that, and then block moments are fitted to it, which reach no further.
Candidate shortcutCandidate(const AxisTask& task, WorkType work, double laterCost) {
    const std::optional<Shortcut>& found = task.shortcut.found;
    if (!found) return {};
    AxisRecipe recipe{task.axis, found->recipe.form};
    const double cost = costAlong(task.isHorizontal, recipe, laterCost);
    if (found->work > work) return {cost};
    if (!withRules(recipe, [&](auto& rules, auto& form) { return rules.runsIn(form, work); })) return {};
    const bool isShort = task.axis.border == Border::Renormalize && task.axis.length <= 2 * reachOf(recipe) &&
                         task.axis.length != found->recipe.axis.length;
    if (isShort && !task.shortcut.budget.admits(recipe, work, worstError(recipe, task.target.kernel))) {
        if (task.shortcut.budget.isOneLevel()) return {};
        auto ownFit = findMoments(task.target.kernel, task.target.bell, task.axis, work, task.shortcut.budget,
                                  firCost(task.folded.terms()));
        return ownFit ? Candidate{costAlong(task.isHorizontal, *ownFit, laterCost), std::move(*ownFit)}
                      : Candidate{};
    }
    return {cost, std::move(recipe)};
}

Candidate directCandidate(const AxisTask& task, WorkType work, double laterCost) {
    // A named degree means the chain, unless the kernel outgrows the image.
    if (task.target.boxes && task.folded.size() == task.target.kernel.size()) return {};
    std::optional<AxisRecipe> recipe = findDirectFir(task.folded, task.axis, work, task.shortcut.budget);
    if (!recipe) return {firCost(task.folded.terms()) + laterCost};
    return {costOf(*recipe, laterCost), std::move(*recipe)};
}

struct Choice {
    double cost = 0;
    bool isCheapest = true;  ///< no candidate that does not fit would have cost less
};

/// Sets `chosen`, unless nothing fits. The cost is then kNever.
Choice cheapestFitting(const AxisTask& task, WorkType work, double laterCost, AxisRecipe& chosen) {
    double bestCost = kNever;
    double leastCost = kNever;
    for (const auto list : {&chainCandidate, &shortcutCandidate, &directCandidate}) {
        Candidate candidate = list(task, work, laterCost);
        leastCost = std::min(leastCost, candidate.cost);
        if (candidate.recipe && candidate.cost < bestCost) {
            bestCost = candidate.cost;
            chosen = std::move(*candidate.recipe);
        }
    }
    return {bestCost, bestCost < kNever && bestCost == leastCost};
}

/// What can only be done once the form is chosen.
void finish(AxisRecipe& recipe, const AxisTask& task, Formats formats) {
    withRules(recipe, [&](auto& rules, auto& form) {
        if (!task.target.gain && isReal(formats.depths.output)) rules.keepWithinOne(form, formats.work);
        if (recipe.axis.border == Border::Renormalize) {
            recipe.renormalization = rules.renormalization(form, recipe.axis, formats, task.isHorizontal);
        }
        if (task.target.gain) rules.multiply(form, *task.target.gain);
    });
    if (!task.target.hasWholeTaps || recipe.directFir() == nullptr) return;
    // Scaling them down and up again has rounded them.
    for (double& tap : std::get<Fir>(recipe.form).taps) tap = std::nearbyint(tap);
}

/// A FIR along rows adds it itself, if no other stage follows.
void placeDelta(Recipe& recipe, const Target& target) {
    const bool areWhole = target.tolerance.promise().isExact &&
                          (recipe.x.moments() != nullptr || recipe.y.moments() != nullptr);
    const bool firIsLast =
        recipe.x.directFir() != nullptr && !recipe.x.renormalization && recipe.y.interpolation() == nullptr;
    if (target.needsLastStep || areWhole || (target.delta != 0 && !firIsLast)) {
        recipe.lastStep = LastStep{areWhole, target.delta};
    } else if (target.delta != 0) {
        std::get<Fir>(recipe.x.form).delta = target.delta;
    }
}

struct Tasks {
    AxisTask x;
    AxisTask y;
    std::vector<AxisTask> outer{};
};

/// The same for all axes.
Choice chooseAxes(const Tasks& tasks, Formats formats, Recipe& chosen) {
    chosen.formats = formats;
    chosen.outer.resize(tasks.outer.size());
    Choice all;
    for (std::size_t i = 0; i < axisCount(tasks) && all.cost < kNever; ++i) {
        // The cost of the axes inside becomes a part of this one's.
        const Choice choice = cheapestFitting(along(tasks, i), formats.work, all.cost, along(chosen, i));
        all = {choice.cost, all.isCheapest && choice.isCheapest};
    }
    return {all.cost * workCost(formats.work), all.isCheapest};
}

Tasks tasksOf(const Target& target, const Shortcuts& shortcuts, const Lengths& lengths) {
    const auto taskOf = [&](std::size_t i) {
        const AxisTarget& wanted = along(target, i);
        const Axis axis = wanted.axisOf(along(lengths, i));
        return AxisTask{
            wanted, along(shortcuts, i), target.depths.input, i == 0, axis, foldKernel(wanted.kernel, axis)};
    };
    Tasks tasks{taskOf(0), taskOf(1)};
    for (std::size_t i = 2; i < axisCount(target); ++i) tasks.outer.push_back(taskOf(i));
    return tasks;
}

/// Tries a wider work type only if the narrower one had to pass over something cheaper.
void chooseWork(const Target& target, const Tasks& tasks, Recipe& best) {
    WorkType work = target.narrowest;
    Choice choice = chooseAxes(tasks, {target.depths, work}, best);
    for (double bestCost = choice.cost; !choice.isCheapest && work != WorkType::Double;) {
        work = wider(work);
        Recipe other;
        choice = chooseAxes(tasks, {target.depths, work}, other);
        if (choice.cost < bestCost) {
            bestCost = choice.cost;
            best = std::move(other);
        }
    }
}

}  // namespace

bool isWorthSearching(const Target& target, const Lengths& lengths, std::optional<Extent> part) {
    constexpr double kCostOfInput = 8;  // to a shortcut, around a part
    const Extent size = part.value_or(Extent{lengths.x, lengths.y});
    const auto read = [](Index count, const AxisTarget& axis, Index length) {
        return static_cast<double>(std::min(count + axis.kernel.size() - 1, length));
    };
    const double columnsRead = read(size.width, target.x, lengths.x);
    auto rows = static_cast<double>(size.height);
    double saved = -kCostOfInput * columnsRead * (read(size.height, target.y, lengths.y) / rows - 1);
    double cost = 0;
    for (std::size_t i = 0; i < axisCount(target); ++i) {
        const AxisTarget& axis = along(target, i);
        const Index terms =
            axis.kernel.termsOf(foldedSize(axis.kernel.size(), axis.axisOf(along(lengths, i))));
        saved += firCost(terms) * (i == 0 ? static_cast<double>(size.width) : columnsRead);
        if (i > 1) rows *= static_cast<double>(along(lengths, i));
        cost =
            std::max(cost, searchCost(axis.kernel, target.tolerance) * (axis.isSmooth ? kTapsOverBell : 1));
    }
    saved *= rows * workCost(target.narrowest);
    if (size != Extent{lengths.x, lengths.y}) {
        return saved * static_cast<double>(lengths.channels) > cost && isWorthSearching(target, lengths);
    }
    // A whole image's bytes do not depend on the channels beside them. In a small one, shortcuts spend much
    // of what they save on the border.
    constexpr double kLeastSaved = 6e6;
    return saved > std::max(cost, kLeastSaved);
}

Recipe chooseForms(const Target& target, const Shortcuts& shortcuts, const Lengths& lengths) {
    Recipe best;
    chooseWork(target, tasksOf(target, shortcuts, lengths), best);
    return best;
}

double costOf(const Recipe& recipe) {
    double cost = 0;
    for (std::size_t i = 0; i < axisCount(recipe); ++i) cost = costAlong(i == 0, along(recipe, i), cost);
    return cost * workCost(recipe.formats.work);
}

Recipe planRecipe(const Target& target, const Shortcuts& shortcuts, const Lengths& lengths) {
    Tasks tasks = tasksOf(target, shortcuts, lengths);
    Recipe best;
    if (target.bitExactWork) {
        best.formats = {target.depths, *target.bitExactWork};
        for (std::size_t i = 0; i < axisCount(best); ++i) {
            along(best, i).axis = along(tasks, i).axis;
            along(best, i).form = trimTails(std::move(along(tasks, i).folded), 0);
        }
    } else {
        chooseWork(target, tasks, best);
        narrowChains(best, target, shortcuts);
    }
    for (std::size_t i = 0; i < axisCount(best); ++i) finish(along(best, i), along(tasks, i), best.formats);
    placeDelta(best, target);
    choosePasses(best, target, lengths);
    return best;
}

}  // namespace extb
