#include "core/plan/rounding.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "core/base/limits.hpp"
#include "core/plan/fold.hpp"
#include "core/plan/gaussian.hpp"
#include "core/plan/sum_order.hpp"

namespace extb {
namespace {

/// Rounds running totals instead of weights, so that the errors cannot pile up.
class FixedRounder {
public:
    double next(double weight) {
        exact_ += weight;
        const double before = rounded_;
        rounded_ = std::floor(exact_ * kFixedWeightOne + 0.5) / kFixedWeightOne;
        return rounded_ - before;
    }

private:
    double exact_ = 0;
    double rounded_ = 0;
};

void roundToFixed(Fir& fir) {
    FixedRounder rounder;
    const Index pairs = fir.size() / 2;
    for (Index t = 0; t < pairs; ++t) {
        fir.taps[t] = fir.taps[fir.size() - 1 - t] = rounder.next(2 * fir.taps[t]) / 2;
    }
    if (fir.size() % 2 != 0) fir.taps[pairs] = rounder.next(fir.taps[pairs]);
    fir = trimTails(std::move(fir), 0);
}

void roundToFixed(Interpolation& interpolation) {
    for (auto weight = interpolation.weights.begin(); weight != interpolation.weights.end();) {
        FixedRounder rounder;
        for (int k = 0; k < interpolation.inputs; ++k, ++weight) *weight = rounder.next(*weight);
    }
}

template <class Real>
constexpr double kHalfUlp = std::numeric_limits<Real>::epsilon() / 2;

double sumError(Index terms, WorkType work) {
    const auto count = static_cast<double>(terms);
    // Half a step for each product, and for the pairs' means together.
    if (work == WorkType::Fixed) return (count + 1) * 0.5 / (255 << kFixedFractionBits);
    return (count + 2) * (work == WorkType::Float ? kHalfUlp<float> : kHalfUlp<double>);
}

/// A float addition errs in proportion to its result, and a Gaussian's sum stays small for most of its terms.
double sumError(const Fir& fir, WorkType work) {
    if (!fir.isBlur()) return sumError(fir.terms(), work) * magnitudeOf(fir);
    if (work == WorkType::Fixed && fir.roundsOnce) return sumError(0, work);
    if (work != WorkType::Float) return sumError(fir.terms(), work);
    constexpr double kOfTheTerms = 4;  // their pairing, weights and products, and keepWithinOne
    double halfUlps = kOfTheTerms;
    sumOfOnes<float>(fir, [&](float partial) { halfUlps += partial; });
    return halfUlps * kHalfUlp<float>;
}

/// Each product errs by the same amount, as no sum passes the range.
double sumError(const BlockMoments& form, WorkType work) {
    std::array<double, kMaxMoments> ofTerms{1};
    for (std::size_t i = 0; i < form.curve.size(); ++i) {
        double& largest = ofTerms[1 + i % (form.order - 1)];
        largest = std::max(largest, std::abs(form.curve[i]));
    }
    double ofMoments = 0;
    for (std::size_t i = 0; i < form.toCurve.size(); ++i) {
        ofMoments += std::abs(form.toCurve[i]) * ofTerms[i % form.order];
    }
    double ofRim = 0;
    for (int q = 1; q < form.order; ++q) ofRim += q * std::abs(form.rim[q]);
    const double products =
        form.size * ofMoments +
        static_cast<double>(form.blocks() * form.order) * std::reduce(ofTerms.begin(), ofTerms.end()) +
        2 * ofRim / form.rim.front() + 3 * form.order;
    return products * (sumError(1, work) - sumError(0, work));
}

double plainError(const AxisRecipe& recipe, WorkType work) {
    if (const auto* moments = std::get_if<BlockMoments>(&recipe.form)) return sumError(*moments, work);
    const Interpolation* interpolation = recipe.interpolation();
    double error = interpolation != nullptr ? sumError(interpolation->inputs, work) : 0;
    recipe.forEachFir({0, 1}, [&](const Fir& fir, Span /*written*/) { error += sumError(fir, work); });
    return error;
}

/// One over the least weight that lies inside the image.
double largestGain(const AxisRecipe& recipe) {
    constexpr double kAtAnEdge = 2.02;  // half the kernel, less its error
    if (recipe.axis.length > recipe.reach()) return kAtAnEdge;
    const auto* fir = std::get_if<Fir>(&recipe.form);
    if (fir == nullptr) return HUGE_VAL;
    // The side of later taps is never the longer one.
    const auto own = fir->taps.begin() - fir->first;
    return 1 / std::reduce(own, own + std::min<Index>(recipe.axis.length, fir->taps.end() - own));
}

/// Fixed work rounds by steps, which a gain magnifies. Real work rounds in proportion.
double renormalizedFixedError(const AxisRecipe& recipe) {
    const double gain = largestGain(recipe);
    if (gain > kMaxFixedColumnGain) return HUGE_VAL;
    double error = kFixedGainError;
    const auto* grid = std::get_if<CoarseGrid>(&recipe.form);
    if (grid == nullptr) return error + gain * plainError(recipe, WorkType::Fixed);

    // A decimated sample that is `reach` or more outside the image is exactly zero. So only a little more
    // weight falls on those that are rounded than falls inside.
    const std::vector<double>& coarse = grid->firs.back().taps;
    const double heaviestTap = *std::max_element(coarse.begin(), coarse.end()) / grid->interpolation.factor;
    Index reach = 0;
    Index spacing = 1;
    for (const Fir& fir : grid->firs) {
        reach += std::exchange(spacing, spacing * fir.stride) * fir.terms();
        error += sumError(fir, WorkType::Fixed) *
                 std::min(gain, 1 + 2 * static_cast<double>(reach) * heaviestTap * gain);
    }
    return error + gain * sumError(grid->interpolation.inputs, WorkType::Fixed);
}

}  // namespace

void roundWeights(Interpolation& interpolation, WorkType work) {
    if (work == WorkType::Fixed) roundToFixed(interpolation);
}

void roundWeights(AxisForm& form, WorkType work) {
    if (work != WorkType::Fixed) return;
    match(
        form, [](Fir& fir) { roundToFixed(fir); },
        [](CoarseGrid& grid) {
            for (Fir& fir : grid.firs) roundToFixed(fir);
            roundToFixed(grid.interpolation);
        },
        [](BlockMoments& moments) {
            for (auto* weights : {&moments.toMoments, &moments.toCurve, &moments.curve, &moments.rim}) {
                for (double& weight : *weights) {
                    weight = std::nearbyint(weight * kFixedWeightOne) / kFixedWeightOne;
                }
            }
        },
        [](Chain& /*chain*/) {});
}

double leastRoundingError(const BlockMoments& form, WorkType work) {
    return sumError(form.size + (form.blocks() + 3) * form.order, work) - sumError(0, work);
}

double roundingError(const AxisRecipe& recipe, WorkType work) {
    const bool magnifies = work == WorkType::Fixed && recipe.axis.border == Border::Renormalize;
    return magnifies ? renormalizedFixedError(recipe) : plainError(recipe, work);
}

}  // namespace extb
