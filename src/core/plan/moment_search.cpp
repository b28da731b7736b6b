#include <array>
#include <cmath>

#include "core/plan/candidates.hpp"
#include "core/plan/response.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

/// A sum of differences keeps to the range of its window only if each sample's weight outweighs the rounding
/// of the others'. This is the least share of the heaviest that does.
constexpr double kLightestTap = 1e-4;

/// Chebyshev's bound for a fit by `terms` terms over a length of `sigmas`, for each unit of the next
/// derivative.
double fitError(int terms, double sigmas) {
    return 2 * std::pow(sigmas / 4, terms) / std::tgamma(terms + 1);
}

/// A first guess at worstError, to spare most fits. No promise rests on it.
class ExpectedError {
public:
    ExpectedError(const Fir& kernel, double sigma) : kernel_(kernel), sigma_(sigma) {
        constexpr Index kSamples = 16;
        for (int order = 2; order <= kMaxMoments; ++order) {
            for (Index i = 0; i < kSamples; ++i) {
                derivativeSums_[order] += derivative(order, kernel.terms() * (2 * i + 1) / (2 * kSamples));
            }
            derivativeSums_[order] *= static_cast<double>(kernel.size()) / kSamples;
        }
    }

    double of(const BlockMoments& form) const {
        const Index rim = form.size + form.sharedRight() - 1;
        const auto length = static_cast<double>(rim);
        return 0.5 * derivativeSums_[form.order] * fitError(form.order, form.size / sigma_) +
               0.4 * length * derivative(form.order - 1, rim / 2) * fitError(form.order - 1, length / sigma_);
    }

private:
    double derivative(int order, Index tap) const {
        return kernel_.taps[tap] *
               std::abs(hermite(order, static_cast<double>(kernel_.first + tap) / sigma_));
    }

    const Fir& kernel_;
    double sigma_;
    std::array<double, kMaxMoments + 1> derivativeSums_{};
};

/// About what rounding comes to at least, whatever the weights: one moment, one term and the output.
double leastRounding(const BlockMoments& form, WorkType work) {
    return static_cast<double>(form.size + (form.blocks() + 3) * form.order) * oneRounding(work);
}

bool hasSafeWeights(const BlockMoments& form, double heaviestTap) {
    bool isSafe = true;
    for (const auto* weights : {&form.toMoments, &form.toCurve, &form.curve, &form.rim}) {
        for (const double weight : *weights) isSafe = isSafe && std::abs(weight) < 1;
    }
    rulesOf(form).forEachPhase(form, [&](Index /*position*/, const Fir& kernel) {
        isSafe =
            isSafe && *std::min_element(kernel.taps.begin(), kernel.taps.end()) >= kLightestTap * heaviestTap;
    });
    return isSafe;
}

}  // namespace

std::optional<AxisRecipe> findMoments(const Fir& kernel, double sigma, const Axis& axis, WorkType work,
                                      const Tolerance& tolerance, double toBeat) {
    const Index radius = -kernel.first;
    const double heaviestTap = kernel.taps[radius];
    if (kernel.taps.front() < kLightestTap * heaviestTap) return std::nullopt;

    std::vector<BlockMoments> candidates;
    for (int order = 2; order <= kMaxMoments; ++order) {
        for (int size = order + 1; size <= std::min<Index>(kMaxBlockSize, 2 * radius / 3); ++size) {
            const BlockMoments form{radius, size, order};
            if (rulesOf(form).runsIn(form, work) && momentsCost(form) < toBeat) candidates.push_back(form);
        }
    }
    if (candidates.empty()) return std::nullopt;
    std::stable_sort(candidates.begin(), candidates.end(), [](const BlockMoments& a, const BlockMoments& b) {
        return momentsCost(a) < momentsCost(b);
    });

    const ExpectedError expected(kernel, sigma);
    std::array<double, kMaxMoments + 1> corrections{};  // by order, from the latest fit that failed
    corrections.fill(1);
    for (const BlockMoments& candidate : candidates) {
        const double error = corrections[candidate.order] * expected.of(candidate);
        if (error + leastRounding(candidate, work) > tolerance.total()) continue;
        BlockMoments fitted = fitMoments(kernel, candidate.size, candidate.order);
        if (work == WorkType::Fixed) rulesOf(fitted).roundToFixed(fitted);
        AxisRecipe stages{axis, fitted};
        if (!tolerance.admits(stages, work, error)) continue;
        const double trueError = worstError(stages, kernel);
        if (tolerance.admits(stages, work, trueError) && hasSafeWeights(fitted, heaviestTap)) return stages;
        corrections[candidate.order] = trueError / expected.of(candidate);
    }
    return std::nullopt;
}

}  // namespace extb
