#include "plan/grid_search.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "plan/cost.hpp"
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
    constexpr double kStepSmoothing = 0.72;
    // Past this a coarser grid saves little, and takes longer to check.
    const double useful = std::max(32.0, sigma / 4);
    const double radius = -static_cast<double>(kernel.first);
    const double byAliasing = sigma * std::pow(allowed / kAliasing[degree - kLowestDegree], 1.0 / degree);
    const double byStep = allowed / (kStepSmoothing * kernel.taps.front());
    return usableFactor(static_cast<int>(std::min({byAliasing, byStep, useful, radius / 4})));
}

}  // namespace

std::optional<Decimation> findDecimation(const Fir& kernel, double sigma, Border border, Lanes lanes,
                                         const Tolerance& tolerance) {
    const Fir core = trimTails(kernel, tolerance.negligible());
    const double radius = -static_cast<double>(core.first);
    const double allowed =
        tolerance.total() * (lanes == Lanes::Fixed ? 0.85 : 1) / (border == Border::Renormalize ? 4 : 1);
    const auto costOf = [&](Grid grid) {
        if (grid.factor < 2) return std::numeric_limits<double>::infinity();
        return decimatedCost(grid, radius, 1) + kAcrossCost / grid.factor;
    };

    std::array<Grid, kDegrees> candidates{};
    for (int i = 0; i < kDegrees; ++i) {
        candidates[i] = {kLowestDegree + i, hopefulFactor(kLowestDegree + i, core, sigma, allowed)};
    }
    for (;;) {
        Grid& grid = *std::min_element(candidates.begin(), candidates.end(),
                                       [&](Grid a, Grid b) { return costOf(a) < costOf(b); });
        if (costOf(grid) >= firCost(radius) + kAcrossCost) return std::nullopt;

        AxisRecipe stages = decimatedStages(core, sigma, grid);
        stages.axis = {std::numeric_limits<int>::max(), border};
        // A finer grid would only have longer sums.
        if (!tolerance.admits(stages, lanes, 0)) {
            grid.factor = 0;
            continue;
        }
        roundWeights(stages, lanes);
        if (tolerance.admits(stages, lanes, worstError(stages, kernel)))
            return Decimation{grid, lanes, std::move(stages)};
        grid.factor = usableFactor(grid.factor - 1 - grid.factor / 8);
    }
}

}  // namespace cv::extbinomial::detail
