#include "core/plan/grid_search.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "core/plan/coarse_grid.hpp"
#include "core/plan/cost.hpp"
#include "core/plan/fold.hpp"
#include "core/plan/response.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

/// Degree 2 would fit the worst case at large sigma, but its straight segments raise the mean error.
constexpr int kLowestDegree = 3;
constexpr int kDegrees = kMaxBlendInputs - kLowestDegree + 1;

/// By degree: worstError over (factor / sigma)^degree.
constexpr std::array<double, kDegrees> kAliasing{0.012, 0.0045, 0.003, 0.0038};
/// worstError over the factor and the kernel's outermost tap.
constexpr double kCutError = 0.72;

/// The largest factor worth checking: neither estimate of its error is above `allowed`.
int hopefulFactor(int degree, const Fir& kernel, Bell bell, double allowed) {
    const double sigma = bell.sigma;
    // A derivative has finer detail, and aliases more by about the root of a binomial coefficient.
    double finerDetail = 1;
    for (int n = 1; n <= bell.order; ++n) finerDetail *= std::sqrt(static_cast<double>(degree + n) / n);
    const double byAliasing =
        sigma * std::pow(allowed / (finerDetail * expectedAliasing(degree, 1)), 1.0 / degree);
    // Small grids are checked in no time, and some are lucky in where the cut falls.
    const double typical = allowed / expectedCutError(1, std::abs(kernel.taps.front()));
    const double byCut = typical + (typical < 4 ? 1 : 0);
    // Past this a coarser grid saves little, and takes longer to check.
    const double useful = std::max(32.0, sigma / 4);
    const double radius = -static_cast<double>(kernel.first);
    return usableFactor(static_cast<int>(std::min({byAliasing, byCut, useful, radius / 3})));
}

/// Before the stages are made.
double expectedCost(Grid grid, Index radius) {
    if (grid.factor < 2) return std::numeric_limits<double>::infinity();
    const Index taps = grid.degree * (grid.factor - 1) + 1;
    const double coarse = firCost((taps + 1) / 2) + firCost(radius / grid.factor + 1) + kHorizontalCost;
    return coarse / grid.factor + interpolationCost((taps + grid.factor - 1) / grid.factor);
}

}  // namespace

double expectedAliasing(int degree, double factorOverSigma) {
    return kAliasing[degree - kLowestDegree] * std::pow(factorOverSigma, degree);
}

double expectedCutError(double factor, double outermostTap) {
    return kCutError * factor * outermostTap;
}

std::optional<AxisRecipe> findCoarseGrid(const Fir& kernel, Bell bell, Border border, WorkType work,
                                         const Tolerance& tolerance) {
    const Fir core = trimTails(kernel, tolerance.negligible());
    const Index radius = -core.first;
    const double afterRounding = tolerance.total() * (work == WorkType::Fixed ? 0.85 : 1);
    const double allowed = afterRounding / (border == Border::Renormalize ? 4 : 1);

    std::array<Grid, kDegrees> candidates{};
    for (int i = 0; i < kDegrees; ++i) {
        candidates[i] = {kLowestDegree + i, hopefulFactor(kLowestDegree + i, core, bell, allowed)};
    }
    for (;;) {
        Grid& grid = *std::min_element(candidates.begin(), candidates.end(), [&](Grid a, Grid b) {
            return expectedCost(a, radius) < expectedCost(b, radius);
        });
        if (expectedCost(grid, radius) >= firCost(core.terms()) + kHorizontalCost) return std::nullopt;

        AxisRecipe stages{endlessAxis(border), fitCoarseGrid(core, bell, grid)};
        if (!tolerance.admits(stages, work, 0)) {
            grid.factor = 0;  // a finer grid would only have longer sums
            continue;
        }
        roundWeights(stages.form, work);
        if (tolerance.admits(stages, work, worstError(stages, kernel))) return stages;
        grid.factor = usableFactor(grid.factor - 1 - grid.factor / 8);
    }
}

}  // namespace extb
