#include "core/plan/rounding.hpp"

#include <cmath>
#include <limits>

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
constexpr double kHalfUnit = std::numeric_limits<Real>::epsilon() / 2;

double sumError(Index terms, WorkType work) {
    const auto count = static_cast<double>(terms);
    // Half a step for each product, and for the pairs' means together.
    if (work == WorkType::Fixed) return (count + 1) * 0.5 / (255 << kFixedFractionBits);
    return (count + 2) * (work == WorkType::Float ? kHalfUnit<float> : kHalfUnit<double>);
}

/// A float addition errs in proportion to its result, and a Gaussian's sum stays small for most of its terms.
double sumError(const Fir& fir, WorkType work) {
    if (!fir.isBlur()) return sumError(fir.terms(), work) * magnitudeOf(fir);
    if (work != WorkType::Float) return sumError(fir.terms(), work);
    constexpr double kOfTheTerms = 4;  // their pairing, weights and products, and keepWithinOne
    double halfUnits = kOfTheTerms;
    sumOfOnes<float>(fir, [&](float partial) { halfUnits += partial; });
    return halfUnits * kHalfUnit<float>;
}

}  // namespace

void roundWeights(Fir& fir, WorkType work) {
    if (work == WorkType::Fixed) roundToFixed(fir);
}

void roundWeights(AxisForm& form, WorkType work) {
    if (work != WorkType::Fixed) return;
    match(
        form, [](Fir& fir) { roundToFixed(fir); },
        [](CoarseGrid& grid) {
            for (Fir& fir : grid.firs) roundToFixed(fir);
            roundToFixed(grid.interpolation);
        },
        [](KnotsAndRim& parts) {  // the rim comes rounded, as the knots' sum depends on it
            roundToFixed(parts.knots);
            roundToFixed(parts.lines);
        },
        [](Chain& /*chain*/) {});
}

double roundingError(const AxisRecipe& recipe, WorkType work) {
    const Interpolation* interpolation = recipe.interpolation();
    double error = interpolation != nullptr ? sumError(interpolation->inputs, work) : 0;
    recipe.forEachFir({0, 1}, [&](const Fir& fir, Span /*written*/) { error += sumError(fir, work); });
    return error;
}

}  // namespace extb
