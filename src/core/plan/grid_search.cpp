#include "core/plan/candidates.hpp"

#include <limits>

#include "core/plan/fold.hpp"
#include "core/plan/response.hpp"

namespace extb {
namespace {

// Rules of thumb that only steer the search, which checks every grid. Over 1,500 random blurs of an HD frame,
// halving or doubling one (the first: 0.7 or 1; the second: 1 or 2) moved the plans' mean cost by up to 2%.
constexpr double kKernelShareInFixed = 0.85;  // of the budget; rounding usually takes the rest
constexpr double kRenormalizedExcess = 1.3;   // the error near an edge, over that in the middle
constexpr double kBudgetOverRounding = 3;     // more rounding is worth FIRs that round once
constexpr double kLuckyFactor = 4;            // finer grids are quick to check, and some just fit the cut
constexpr double kUsefulFactor = 32;          // coarser grids save little, unless sigma is far larger
constexpr double kRadiusOverFactor = 3;       // else resampling alone is as wide as the kernel
constexpr double kFoldedSizeOverFactor = 52;  // coarser grids read more border
constexpr int kShrinkage = 8;                 // a factor that fails loses one part in this many

/// The largest factor worth checking: neither estimate of its error is above `allowed`.
int hopefulFactor(int degree, const Fir& kernel, Bell bell, double allowed) {
    const double sigma = bell.sigma;
    // A derivative has finer detail, and aliases more by about the root of a binomial coefficient.
    double finerDetail = 1;
    for (int n = 1; n <= bell.order; ++n) finerDetail *= std::sqrt(static_cast<double>(degree + n) / n);
    const double byAliasing =
        sigma * std::pow(allowed / (finerDetail * expectedAliasing(degree, 1)), 1.0 / degree);
    const double typical = allowed / expectedCutError(1, std::abs(kernel.taps.front()));
    const double byCut = typical + (typical < kLuckyFactor ? 1 : 0);
    const double useful = std::max(std::clamp(sigma / 4, kUsefulFactor, 2 * kUsefulFactor), sigma / 8);
    const double radius = -static_cast<double>(kernel.first);
    return usableFactor(static_cast<int>(std::min({byAliasing, byCut, useful, radius / kRadiusOverFactor})));
}

/// A folded kernel's ends are as sharp as the grid allows, and they alias too.
int hopefulFoldedFactor(int degree, const Axis& axis, Index size, double allowed) {
    const double byEnds = axis.period() > 0 ? allowed / expectedEndError(degree, 1) : 1;
    return usableFactor(
        static_cast<int>(std::min(byEnds, 1 / kFoldedSizeOverFactor) * static_cast<double>(size)));
}

/// Before the stages are made.
double expectedCost(Grid grid, Index radius, Index length) {
    if (grid.factor < 2) return std::numeric_limits<double>::infinity();
    const Index taps = grid.degree * (grid.factor - 1) + 1;
    const double withBorder = 1 + 2 * static_cast<double>(radius + taps) / static_cast<double>(length);
    const double coarse =
        firCost((taps + 1) / 2) * withBorder + firCost(radius / grid.factor + 1) + kHorizontalCost;
    return coarse / grid.factor + interpolationCost((taps + grid.factor - 1) / grid.factor);
}

/// Has FIRs round once until rounding errs by at most `most`. The coarsest go first, as they cost least.
void limitRounding(CoarseGrid& stages, const Axis& axis, double most) {
    const auto error = [&] { return rulesOf(stages).rounding(stages, axis, WorkType::Fixed).onAnyImage; };
    for (std::size_t i = stages.firs.size() - 1; i > 0 && error() > most; --i) {
        stages.firs[i].roundsOnce = true;
    }
}

}  // namespace

std::optional<AxisRecipe> findCoarseGrid(const Fir& kernel, Bell bell, const Axis& axis, WorkType work,
                                         const Tolerance& tolerance, std::vector<GridTrial>& trials) {
    const Fir reference = foldKernel(kernel, axis);
    const bool folds = reference.size() < kernel.size();
    const Fir trimmed = folds ? Fir{} : trimTails(kernel, tolerance.negligible());
    const Fir& core = folds ? kernel : trimmed;
    const Index size = std::min(core.size(), reference.size());
    const double afterRounding = tolerance.total() * (work == WorkType::Fixed ? kKernelShareInFixed : 1);
    const double allowed = afterRounding / (axis.border == Border::Renormalize ? kRenormalizedExcess : 1);

    std::array<Grid, kDegrees> candidates{};
    for (int i = 0; i < kDegrees; ++i) {
        const int degree = kLowestDegree + i;
        const int factor = hopefulFactor(degree, core, bell, allowed);
        candidates[i] = {degree,
                         folds ? std::min(factor, hopefulFoldedFactor(degree, axis, size, allowed)) : factor};
    }
    const auto costOn = [&](Grid grid) { return expectedCost(grid, size / 2, axis.length); };
    for (;;) {
        Grid& grid = *std::min_element(candidates.begin(), candidates.end(),
                                       [&](Grid a, Grid b) { return costOn(a) < costOn(b); });
        if (costOn(grid) >= firCost((size + 1) / 2) + kHorizontalCost) return std::nullopt;

        auto trial = std::find_if(trials.begin(), trials.end(), [&](const GridTrial& made) {
            return made.grid.degree == grid.degree && made.grid.factor == grid.factor && made.work == work;
        });
        if (trial == trials.end()) {
            CoarseGrid fitted = folds
                                    ? gridAround(foldedCoarseTaps(-core.first, bell.sigma, grid, axis), grid)
                                    : fitCoarseGrid(core, bell, grid);
            if (work == WorkType::Fixed) limitRounding(fitted, axis, tolerance.total() / kBudgetOverRounding);
            AxisRecipe stages{axis, std::move(fitted)};
            if (!tolerance.admits(stages, work, 0)) {
                grid.factor = 0;  // a finer grid would only have longer sums
                continue;
            }
            roundWeights(stages, work);
            const double error = worstError(stages, reference);
            trials.reserve(kDegrees);
            trial = trials.insert(trials.end(), {grid, work, std::move(stages), error});
        }
        if (tolerance.admits(trial->stages, work, trial->error)) return trial->stages;
        grid.factor = usableFactor(grid.factor - 1 - grid.factor / kShrinkage);
    }
}

}  // namespace extb
