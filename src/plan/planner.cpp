#include "plan/planner.hpp"

#include <limits>

#include "plan/chain_setup.hpp"
#include "plan/cost.hpp"
#include "plan/fold.hpp"
#include "plan/grid_search.hpp"
#include "plan/response.hpp"
#include "plan/rim.hpp"
#include "plan/rounding.hpp"

namespace cv::extbinomial::detail {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

/// Plain FIRs that cost less than this in all are over before a search for better stages would be.
constexpr double kCostOfSearching = 6e6;

/// No stages with a rim cost less.
constexpr double kCheapestRimCost = kAcrossCost + 40;

Lanes narrowestLanes(const Goal& goal) {
    if (goal.depth == Depth::F64 || goal.accuracy == Accuracy::Exact) return Lanes::Double;
    const bool fitsFixed =
        goal.depth == Depth::U8 && !goal.needsRealLanes && goal.border != Border::Renormalize;
    return fitsFixed ? Lanes::Fixed : Lanes::Float;
}

Lanes wider(Lanes lanes) {
    return lanes == Lanes::Fixed ? Lanes::Float : Lanes::Double;
}

std::optional<AxisRecipe> directStages(const Fir& folded, const Axis& axis, Lanes lanes,
                                       const Tolerance& tolerance) {
    AxisRecipe recipe;
    recipe.axis = axis;
    recipe.firs.push_back(trimTails(folded, tolerance.negligible()));
    roundWeights(recipe, lanes);
    const bool isSurelyClose = lanes != Lanes::Fixed || folded.terms() <= Tolerance::kShortFirTerms;
    const double kernelError = isSurelyClose ? 2 * tolerance.negligible() : worstError(recipe, folded);
    if (lanes != Lanes::Double && !tolerance.admits(recipe, lanes, kernelError)) return std::nullopt;
    return recipe;
}

void addEdgeGains(AxisRecipe& recipe, const Fir& kernel) {
    if (recipe.axis.border != Border::Renormalize) return;
    AxisRecipe asFirs = recipe;
    if (recipe.chain) {
        asFirs.chain.reset();
        asFirs.firs = {kernel};
    }
    recipe.gains = edgeGains(asFirs);
}

}  // namespace

Planner::Planner(const GaussianShapes& shapes, Goal goal)
    : goal_(goal), tolerance_(goal.depth, goal.accuracy), narrowest_(narrowestLanes(goal)) {
    x_.kernel = gaussianKernel(shapes.x);
    y_.kernel = shapes.y == shapes.x ? x_.kernel : gaussianKernel(shapes.y);
    x_.nominalSize = shapes.x.size;
    y_.nominalSize = shapes.y.size;
    if (!tolerance_.isExact()) {
        x_.sigma = shapes.x.isTabulated() ? 0 : shapes.x.nominalSigma();
        y_.sigma = shapes.y.isTabulated() ? 0 : shapes.y.nominalSigma();
    }
    // OpenCV's tables must give OpenCV's bytes, so the sums must be exact. Fixed lanes are up to size 5.
    if (shapes.x.isTabulated() && shapes.y.isTabulated() && std::max(shapes.x.size, shapes.y.size) > 5) {
        narrowest_ = std::max(narrowest_, Lanes::Float);
    }
}

Planner::Planner(const ChainShapes& shapes, Goal goal)
    : goal_(goal), tolerance_(goal.depth, goal.accuracy), narrowest_(narrowestLanes(goal)) {
    for (const Direction direction : {Direction::Across, Direction::Down}) {
        const std::vector<Box>& boxes = direction == Direction::Across ? shapes.x : shapes.y;
        Target& axis = target(direction);
        axis.kernel = kernelOfBoxes(boxes);
        axis.nominalSize = axis.kernel.size();
        // Boxes of 3 taps gain nothing from running sums, and all of them may have fractional ends.
        if (axis.kernel.size() > 2 * static_cast<Index>(boxes.size()) + 1) axis.boxes = boxes;
    }
}

std::optional<Planner::Shortcut> Planner::findShortcut(const Target& target,
                                                       const Tolerance& tolerance) const {
    if (target.sigma == 0) return std::nullopt;
    std::optional<Shortcut> best;
    double bestCost = kNever;
    for (Lanes lanes = narrowest_;; lanes = wider(lanes)) {
        const auto consider = [&](std::optional<AxisRecipe> stages) {
            if (!stages || costOf(*stages, kAcrossCost) * laneCost(lanes) >= bestCost) return;
            bestCost = costOf(*stages, kAcrossCost) * laneCost(lanes);
            best = {std::move(*stages), lanes};
        };
        consider(findDecimatedStages(target.kernel, target.sigma, goal_.border, lanes, tolerance));
        if (bestCost > kCheapestRimCost * laneCost(lanes)) {
            consider(findRimmedStages(target.kernel, goal_.border, lanes, tolerance));
        }
        if (best || lanes == Lanes::Double ||
            directStages(target.kernel, endlessAxis(goal_.border), lanes, tolerance)) {
            return best;
        }
    }
}

/// What the horizontal stages leave of their half may buy a coarser grid down the image, and so fewer rows to
/// filter across.
Tolerance Planner::budgetAcross() const {
    if (x_.shortcut) {
        // Once the rows are few, that is not worth the time it takes to find out.
        constexpr int kFewRowsFactor = 8;
        const AxisRecipe& stages = x_.shortcut->stages;
        if (stages.period() >= kFewRowsFactor) return tolerance_;
        return tolerance_.shrunkTo(worstError(stages, x_.kernel) + roundingError(stages, x_.shortcut->lanes));
    }
    const bool isLightFir =
        x_.kernel.terms() <= Tolerance::kShortFirTerms || (x_.sigma > 0 && narrowest_ != Lanes::Fixed);
    return isLightFir ? tolerance_.shrunkTo(0) : tolerance_;
}

void Planner::findShortcuts() {
    if (y_.budget) return;
    // Nothing beats a short FIR across by much.
    if (x_.kernel.terms() > Tolerance::kShortFirTerms) x_.shortcut = findShortcut(x_, tolerance_);
    x_.budget = budgetAcross();
    const Tolerance rest = x_.budget->rest();
    const bool isAlike =
        y_.sigma == x_.sigma && y_.nominalSize == x_.nominalSize && rest.total() == tolerance_.total();
    y_.shortcut = isAlike ? x_.shortcut : findShortcut(y_, rest);
    y_.budget = rest;
}

Index Planner::window(Direction direction) {
    findShortcuts();
    const Target& axis = target(direction);
    return std::max(axis.nominalSize, axis.shortcut ? 2 * axis.shortcut->stages.reach() + 1 : 0);
}

std::optional<AxisRecipe> Planner::indirectStages(const Target& target, const Axis& axis, Lanes lanes) const {
    if (!target.boxes.empty()) {
        AxisRecipe recipe;
        recipe.axis = axis;
        recipe.chain = chainOf(target.boxes, goal_.depth, lanes, goal_.border);
        return recipe;
    }
    if (!target.shortcut || target.shortcut->lanes > lanes) return std::nullopt;
    AxisRecipe recipe = target.shortcut->stages;
    recipe.axis = axis;
    // Only renormalisation can tell a short axis from the endless one that the search assumed.
    const bool isShort = axis.border == Border::Renormalize && axis.length <= recipe.reach();
    if (isShort && !target.budget->admits(recipe, lanes, worstError(recipe, target.kernel))) {
        return std::nullopt;
    }
    return recipe;
}

/// `laterCost` is the horizontal work for each row that the vertical stages leave.
std::optional<Planner::Choice> Planner::choose(Direction direction, const Axis& axis, const Fir& folded,
                                               Lanes lanes, bool takesShortcuts, double laterCost) {
    const Target& wanted = target(direction);
    Choice best{{}, kNever, takesShortcuts && wanted.shortcut && wanted.shortcut->lanes > lanes};
    if (auto stages =
            takesShortcuts || !wanted.boxes.empty() ? indirectStages(wanted, axis, lanes) : std::nullopt) {
        const bool transposes = direction == Direction::Across && !stages->rim;
        best.cost = costOf(*stages, laterCost) + (transposes ? kTransposeCost : 0);
        best.recipe = std::move(*stages);
    }

    // A named degree means the chain, unless the kernel outgrows the image.
    if (!wanted.boxes.empty() && folded.size() == wanted.kernel.size()) return best;

    std::optional<AxisRecipe> direct =
        directStages(folded, axis, lanes, takesShortcuts ? *wanted.budget : tolerance_);
    const double cost = firCost((direct ? direct->firs.front() : folded).terms()) + laterCost;
    if (cost < best.cost && direct) return Choice{std::move(*direct), cost, best.isCompromise};
    if (best.cost == kNever) return std::nullopt;
    best.isCompromise = best.isCompromise || cost < best.cost;
    return best;
}

Recipe Planner::plan(Index width, Index height) {
    const Axis across{width, goal_.border};
    const Axis down{height, goal_.border};
    const Fir foldedX = foldKernel(x_.kernel, across);
    const Fir foldedY = foldKernel(y_.kernel, down);
    const double directCost = firCost(foldedX.terms() + foldedY.terms()) * laneCost(narrowest_);
    const bool takesShortcuts =
        directCost * static_cast<double>(width) * static_cast<double>(height) > kCostOfSearching;
    if (takesShortcuts) findShortcuts();

    Recipe best;
    double bestCost = kNever;
    for (Lanes lanes = narrowest_;; lanes = wider(lanes)) {
        auto x = choose(Direction::Across, across, foldedX, lanes, takesShortcuts, 0);
        auto y = x ? choose(Direction::Down, down, foldedY, lanes, takesShortcuts, x->cost) : std::nullopt;
        if (x && y && y->cost * laneCost(lanes) < bestCost) {
            bestCost = y->cost * laneCost(lanes);
            best = {goal_.depth, lanes, std::move(x->recipe), std::move(y->recipe)};
        }
        if (lanes == Lanes::Double || (x && y && !x->isCompromise && !y->isCompromise)) break;
    }
    addEdgeGains(best.x, x_.kernel);
    addEdgeGains(best.y, y_.kernel);
    return best;
}

}  // namespace cv::extbinomial::detail
