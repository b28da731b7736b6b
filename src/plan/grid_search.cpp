#include "plan/grid_search.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "plan/cost.hpp"
#include "plan/decimation.hpp"
#include "plan/fold.hpp"
#include "plan/response.hpp"
#include "plan/rounding.hpp"

namespace cv::extbinomial::detail {
namespace {

/// Degree 2 would fit the worst case at large sigma, but its straight segments raise the mean error.
constexpr int kLowestDegree = 3;
constexpr int kDegrees = kMaxBlendRows - kLowestDegree + 1;

/// The largest factor worth checking. Two errors grow with it, both measured from worstError: aliasing, as
/// (factor / sigma)^degree, and the smoothing of the step where the kernel is cut.
int hopefulFactor(int degree, const Fir& kernel, double sigma, double allowed) {
    constexpr std::array<double, kDegrees> kAliasing{0.012, 0.0045, 0.003, 0.0038};

    // Past this a coarser grid saves little, and takes longer to check.
    const double useful = std::max(32.0, sigma / 4);
    const double radius = -static_cast<double>(kernel.first);
    const double byAliasing = sigma * std::pow(allowed / kAliasing[degree - kLowestDegree], 1.0 / degree);
    // Small grids are checked in no time, and some are lucky in where the cut falls.
    const double typical = allowed / (0.72 * kernel.taps.front());
    const double byStep = typical + (typical < 4 ? 1 : 0);
    return usableFactor(static_cast<int>(std::min({byAliasing, byStep, useful, radius / 3})));
}

/// Before the stages are made.
double expectedCost(Grid grid, Index radius) {
    if (grid.factor < 2) return std::numeric_limits<double>::infinity();
    const Index taps = grid.degree * (grid.factor - 1) + 1;
    const double coarse = firCost((taps + 1) / 2) + firCost(radius / grid.factor + 1) + kAcrossCost;
    return coarse / grid.factor + interpolationCost((taps + grid.factor - 1) / grid.factor);
}

}  // namespace

std::optional<AxisRecipe> findDecimatedStages(const Fir& kernel, double sigma, Border border, Lanes lanes,
                                              const Tolerance& tolerance) {
    const Fir core = trimTails(kernel, tolerance.negligible());
    const Index radius = -core.first;
    const double afterRounding = tolerance.total() * (lanes == Lanes::Fixed ? 0.85 : 1);
    const double allowed = afterRounding / (border == Border::Renormalize ? 4 : 1);

    std::array<Grid, kDegrees> candidates{};
    for (int i = 0; i < kDegrees; ++i) {
        candidates[i] = {kLowestDegree + i, hopefulFactor(kLowestDegree + i, core, sigma, allowed)};
    }
    for (;;) {
        Grid& grid = *std::min_element(candidates.begin(), candidates.end(), [&](Grid a, Grid b) {
            return expectedCost(a, radius) < expectedCost(b, radius);
        });
        if (expectedCost(grid, radius) >= firCost(core.terms()) + kAcrossCost) return std::nullopt;

        AxisRecipe stages = decimatedStages(core, sigma, grid);
        stages.axis = endlessAxis(border);
        if (!tolerance.admits(stages, lanes, 0)) {
            grid.factor = 0;  // a finer grid would only have longer sums
            continue;
        }
        roundWeights(stages, lanes);
        if (tolerance.admits(stages, lanes, worstError(stages, kernel))) return stages;
        grid.factor = usableFactor(grid.factor - 1 - grid.factor / 8);
    }
}

}  // namespace cv::extbinomial::detail
