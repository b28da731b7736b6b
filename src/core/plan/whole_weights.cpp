#include "core/plan/whole_weights.hpp"

#include <cmath>
#include <numeric>

#include "core/plan/candidates.hpp"
#include "core/plan/forms/rules.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

struct Fit {
    int sum = 0;
    double squaredError = HUGE_VAL;
};

/// Of a tap beside the middle one, which takes what the others leave.
int wholeOf(double tap, int sum) {
    return static_cast<int>(tap * sum + 0.5);  // NOLINT(bugprone-incorrect-roundings): it is not negative
}

double heaviestSideTap(const Fir& fir) {
    return *std::max_element(fir.taps.begin(), fir.taps.begin() + fir.size() / 2);
}

/// Any sum will do, as the weights down divide by it. That choice makes up for most of what 8 bits lack.
Fit bestFit(const Fir& across, int leastSum, int mostSum) {
    Fit best;
    for (int sum = mostSum; sum >= leastSum; --sum) {
        double squares = 0;
        double ofMiddle = 0;
        for (Index t = 0; t < across.size() / 2; ++t) {
            const double error = wholeOf(across.taps[t], sum) - across.taps[t] * sum;
            squares += 2 * error * error;
            ofMiddle -= 2 * error;
        }
        squares += ofMiddle * ofMiddle;
        if (squares < best.squaredError * sum * sum) best = {sum, squares / (sum * sum)};
    }
    return best;
}

/// The expected size of what that adds to the error on black and white noise, in levels.
double errorOnNoise(const Fit& fit, const Fir& down) {
    constexpr double kMeanOverDeviation = 0.8;  // of a normal distribution
    const double kept = std::inner_product(down.taps.begin(), down.taps.end(), down.taps.begin(), 0.0);
    return kMeanOverDeviation * 255 / 2 * std::sqrt(fit.squaredError * kept);
}

}  // namespace

std::optional<WholeWeights> findWholeWeights(const Recipe& recipe, const Tolerance& tolerance) {
    // The promise for the mean error is 0.05. Rounding adds under 0.01, in no fixed direction.
    constexpr double kMostErrorOnNoise = 0.045;
    constexpr double kLeastPixels = 1e4;  // fewer do not repay the search
    const double pixels =
        static_cast<double>(recipe.x.axis.length) * static_cast<double>(recipe.y.axis.length);
    if (recipe.formats.work != WorkType::Fixed || pixels < kLeastPixels) return std::nullopt;
    const Fir& across = *recipe.x.directFir();
    const Fir& down = *recipe.y.directFir();
    const Index pairs = down.size() / 2;
    // A border of zeros has taken a part of a kernel that is folded.
    if (std::reduce(across.taps.begin(), across.taps.end()) != 1) return std::nullopt;

    // Each weight down must stay below 1 when it has grown by what the sum lacks.
    const double heaviestDown = std::max(down.taps[pairs], 2 * heaviestSideTap(down));
    const double leastSum = std::max(heaviestDown, 0.5) * kWholeWeightSum + 2;
    // The middle weight across must fit a byte, even if it is the only one.
    const double mostSum = std::min<double>(kMaxIntegerWeight / heaviestSideTap(across), UINT8_MAX);
    const Fit fit = bestFit(across, static_cast<int>(leastSum), static_cast<int>(mostSum));
    if (errorOnNoise(fit, down) > kMostErrorOnNoise) return std::nullopt;

    WholeWeights whole{{}, down};
    whole.across[pairs] = fit.sum;
    for (Index t = 0; t < pairs; ++t) {
        whole.across[t] = wholeOf(across.taps[t], fit.sum);
        whole.across[pairs] -= 2 * whole.across[t];
    }
    for (Index t = 0; t <= pairs; ++t) {
        // Half the summed difference is the error on the worst image.
        whole.error +=
            std::abs(static_cast<double>(whole.across[t]) / fit.sum - across.taps[t]) / (t < pairs ? 1 : 2);
    }
    for (double& tap : whole.down.taps) tap *= static_cast<double>(kWholeWeightSum) / fit.sum;
    rulesOf(whole.down).roundToFixed(whole.down);
    if (whole.down.size() != down.size()) return std::nullopt;
    // Each weight down is rounded once more. The halving across loses half a bit, which they at most double.
    whole.error += static_cast<double>(down.terms() + 2) * oneRounding(WorkType::Fixed);

    const double ofFir =
        roughErrorOfFir(down, WorkType::Fixed, tolerance) + sumError(down.terms(), WorkType::Fixed);
    if (whole.error + 2 * ofFir > 2 * tolerance.total()) return std::nullopt;
    return whole;
}

}  // namespace extb
