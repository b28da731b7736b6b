#include "plan/rounding.hpp"

#include <cmath>
#include <limits>

#include "plan/fold.hpp"

namespace cv::extbinomial::detail {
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

double sumError(Index terms, Lanes lanes) {
    const auto count = static_cast<double>(terms);
    switch (lanes) {
        case Lanes::Fixed:  // half a step for each product, and for the pairs' means together
            return (count + 1) * 0.5 / (255 << kFixedFractionBits);
        case Lanes::Float:  // long sums are made in groups of 8
            return (std::min(count, 17.0) + count / 8 + 2) * std::numeric_limits<float>::epsilon() / 2;
        case Lanes::Double:
            break;
    }
    return (count + 2) * std::numeric_limits<double>::epsilon() / 2;
}

}  // namespace

void roundWeights(Fir& fir, Lanes lanes) {
    if (lanes == Lanes::Fixed) roundToFixed(fir);
}

void roundWeights(AxisRecipe& recipe, Lanes lanes) {
    if (lanes != Lanes::Fixed) return;
    for (Fir& fir : recipe.firs) roundToFixed(fir);
    if (recipe.interpolation) roundToFixed(*recipe.interpolation);
}

double roundingError(const AxisRecipe& recipe, Lanes lanes) {
    double error = recipe.interpolation ? sumError(recipe.interpolation->inputs, lanes) : 0;
    for (const Fir& fir : recipe.firs) error += sumError(fir.terms(), lanes);
    if (recipe.rim) error += sumError(recipe.rim->terms(), lanes);
    return error;
}

}  // namespace cv::extbinomial::detail
