#include "plan/planner.hpp"

#include <limits>

#include "plan/chain_setup.hpp"
#include "plan/fold.hpp"
#include "plan/response.hpp"
#include "plan/rounding.hpp"

namespace cv::extbinomial::detail {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

/// Plain FIRs that cost less than this in all are over before a search for better stages would be.
constexpr double kCostOfSearching = 6e6;

Lanes narrowestLanes(const Goal& goal) {
    if (goal.depth == Depth::F64 || goal.accuracy == Accuracy::Exact) return Lanes::Double;
    const bool fitsFixed =
        goal.depth == Depth::U8 && !goal.needsRealLanes && goal.border != Border::Renormalize;
    return fitsFixed ? Lanes::Fixed : Lanes::Float;
}

Lanes wider(Lanes lanes) {
    return lanes == Lanes::Fixed ? Lanes::Float : Lanes::Double;
}

double inputsPerOutput(Index extraInputs, const Axis& axis) {
    return 1 + static_cast<double>(extraInputs) / static_cast<double>(axis.length);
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

void Planner::searchGrids() {
    if (hasSearched_) return;
    const auto search = [&](const Target& axis) -> std::optional<Decimation> {
        if (axis.sigma == 0) return std::nullopt;
        for (Lanes lanes = narrowest_;; lanes = wider(lanes)) {
            auto found = findDecimation(axis.kernel, axis.sigma, goal_.border, lanes, tolerance_);
            if (found || lanes == Lanes::Double || directStages(axis.kernel, {}, lanes)) return found;
        }
    };
    x_.decimation = search(x_);
    y_.decimation = y_.sigma == x_.sigma && y_.nominalSize == x_.nominalSize ? x_.decimation : search(y_);
    hasSearched_ = true;
}

Index Planner::window(Direction direction) {
    searchGrids();
    const Target& axis = target(direction);
    return std::max(axis.nominalSize, axis.decimation ? 2 * axis.decimation->stages.reach() + 1 : 0);
}

std::optional<AxisRecipe> Planner::directStages(const Fir& folded, const Axis& axis, Lanes lanes) const {
    AxisRecipe recipe;
    recipe.axis = axis;
    recipe.firs.push_back(trimTails(folded, tolerance_.negligible()));
    roundWeights(recipe, lanes);
    const double kernelError =
        lanes == Lanes::Fixed ? worstError(recipe, folded) : 2 * tolerance_.negligible();
    if (lanes != Lanes::Double && !tolerance_.admits(recipe, lanes, kernelError)) return std::nullopt;
    return recipe;
}

/// `laterCost` is the horizontal work for each row that the vertical stages leave.
std::optional<Planner::Choice> Planner::choose(Direction direction, const Axis& axis, const Fir& folded,
                                               Lanes lanes, bool mayDecimate, double laterCost) {
    const Target& wanted = target(direction);
    const double transposes = direction == Direction::Across ? kTransposeCost : 0;
    Choice best{{}, kNever};
    if (!wanted.boxes.empty()) {
        const Chain chain =
            chainOf(wanted.boxes, goal_.depth, lanes, goal_.border, direction == Direction::Down);
        best.recipe.chain = chain;
        best.cost = chainCost(chain, inputsPerOutput(chain.delay, axis)) + transposes + laterCost;
    } else if (mayDecimate && wanted.decimation) {
        const Decimation& decimation = *wanted.decimation;
        best.recipe = decimation.stages;
        best.recipe.axis = axis;
        const Index reach = best.recipe.reach();
        // The search assumed an endless axis, which only renormalisation can tell from a short one.
        const bool isShort = axis.border == Border::Renormalize && axis.length <= reach;
        best.isCompromise = decimation.lanes > lanes;
        if (!best.isCompromise &&
            (!isShort || tolerance_.admits(best.recipe, lanes, worstError(best.recipe, wanted.kernel)))) {
            const auto radius = static_cast<double>(best.recipe.firs.back().terms() * decimation.grid.factor);
            best.cost = decimatedCost(decimation.grid, radius, inputsPerOutput(2 * reach, axis)) +
                        transposes + laterCost / decimation.grid.factor;
        }
    }
    best.recipe.axis = axis;

    // A named degree means the chain, unless the kernel outgrows the image.
    const bool insistsOnChain = !wanted.boxes.empty() && folded.size() == wanted.kernel.size();
    if (!insistsOnChain) {
        std::optional<AxisRecipe> direct = directStages(folded, axis, lanes);
        const double cost =
            firCost(static_cast<double>((direct ? direct->firs.front() : folded).terms())) + laterCost;
        if (cost < best.cost && direct) return Choice{std::move(*direct), cost, best.isCompromise};
        best.isCompromise = best.isCompromise || cost < best.cost;
    }
    if (best.cost == kNever) return std::nullopt;
    return best;
}

void Planner::addEdgeGains(const Target& target, AxisRecipe& recipe) const {
    if (goal_.border != Border::Renormalize) return;
    recipe.gains = edgeGains(recipe.chain ? AxisRecipe{recipe.axis, {target.kernel}, {}, {}, {}} : recipe);
}

Recipe Planner::plan(Index width, Index height) {
    const Axis across{width, goal_.border};
    const Axis down{height, goal_.border};
    const Fir foldedX = foldKernel(x_.kernel, across);
    const Fir foldedY = foldKernel(y_.kernel, down);
    const double directCost =
        firCost(static_cast<double>(foldedX.terms() + foldedY.terms())) * laneCost(narrowest_);
    const bool mayDecimate =
        directCost * static_cast<double>(width) * static_cast<double>(height) > kCostOfSearching;
    if (mayDecimate) searchGrids();

    Recipe best;
    double bestCost = kNever;
    for (Lanes lanes = narrowest_;; lanes = wider(lanes)) {
        auto x = choose(Direction::Across, across, foldedX, lanes, mayDecimate, 0);
        auto y = x ? choose(Direction::Down, down, foldedY, lanes, mayDecimate, x->cost) : std::nullopt;
        if (x && y && y->cost * laneCost(lanes) < bestCost) {
            bestCost = y->cost * laneCost(lanes);
            best = {goal_.depth, lanes, std::move(x->recipe), std::move(y->recipe)};
        }
        if (lanes == Lanes::Double || (x && y && !x->isCompromise && !y->isCompromise)) break;
    }
    addEdgeGains(x_, best.x);
    addEdgeGains(y_, best.y);
    return best;
}

}  // namespace cv::extbinomial::detail
