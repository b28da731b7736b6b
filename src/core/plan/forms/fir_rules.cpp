#include <numeric>

#include "core/plan/candidates.hpp"
#include "core/plan/fold.hpp"
#include "core/plan/renormalization.hpp"
#include "core/plan/response.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

/// What `fir` makes of a row of ones, adding in the order of kernels/fir.hpp. `seen` gets the result of each
/// addition.
template <class Real, class Seen>
Real sumOfOnes(const Fir& fir, const Seen& seen) {
    const Index pairs = fir.size() / 2;
    const auto add = [&](Real& sum, Real term) { seen(sum += term); };
    const auto addPairs = [&](Real& sum, Span terms) {
        for (Index t = terms.begin; t < terms.end; ++t) add(sum, 2 * static_cast<Real>(fir.taps[t]));
    };
    Real sum = 0;
    Index first = 0;
    for (; std::is_same_v<Real, float> && beginsSubtotal(pairs, first); first += kSubtotalTerms) {
        Real subtotal = 0;
        addPairs(subtotal, {first, first + kSubtotalTerms});
        add(sum, subtotal);
    }
    addPairs(sum, {first, pairs});
    if (fir.size() % 2 != 0) add(sum, static_cast<Real>(fir.taps[pairs]));
    return sum;
}

/// Each addition counts as much as its result can come to. The pairs, their differences from the pivot, the
/// weights, the products and the last addition count once each.
double errorAboutPivot(const Fir& fir) {
    double roundings = 5 * magnitudeOf(fir);
    double soFar = 0;
    for (Index t = 0; t < fir.size() / 2; ++t) roundings += soFar += 2 * std::abs(fir.taps[t]);
    return roundings * oneRounding(WorkType::Float);
}

/// The pivot's own weight is what the others leave, so their rounding must be small beside it.
bool suitsPivot(const Fir& fir, const Tolerance& tolerance) {
    return errorAboutPivot(fir) <= tolerance.ofTap() * std::abs(fir.taps[fir.size() / 2]);
}

/// Chooses how a kernel of `size` taps is summed in `work`.
void chooseSums(Fir& fir, Index size, WorkType work, const Tolerance& tolerance) {
    const bool isEven = !fir.isOdd && !fir.isAsymmetric;
    fir.hasPivot = work == WorkType::Float && tolerance.needsPivots() && isEven &&
                   size > std::max<Index>(tolerance.promise().mostPlainTaps, 1);
    fir.slides = isEven && !fir.hasPivot && !tolerance.isEightBit();
}

class FirRules final : public Rules<Fir> {
    std::string describe(const Fir& fir) const override {
        return "a direct FIR of " + std::to_string(fir.size()) + (fir.size() == 1 ? " tap" : " taps") +
               (fir.hasPivot ? " about a pivot" : "");
    }

    double cost(const Fir& fir, const Axis& /*axis*/, Span /*out*/) const override {
        return firCost(fir.terms(), termCostOf(fir));
    }
    Index rowsOfState(const Fir& /*fir*/) const override { return 0; }

    Index reach(const Fir& fir) const override { return reachOf(fir.offsets()); }
    int period(const Fir& /*fir*/) const override { return 1; }
    void forEachPhase(const Fir& fir, const UseKernel& use) const override { use(0, fir); }

    bool runsIn(const Fir& /*fir*/, WorkType /*work*/) const override { return true; }

    void roundToFixed(Fir& fir) const override {
        FixedRounder rounder;
        const Index pairs = fir.size() / 2;
        for (Index t = 0; t < pairs; ++t) {
            fir.taps[t] = fir.taps[fir.size() - 1 - t] = rounder.next(2 * fir.taps[t]) / 2;
        }
        if (fir.size() % 2 != 0) fir.taps[pairs] = rounder.next(fir.taps[pairs]);
        fir = trimTails(std::move(fir), 0);
    }

    Rounding rounding(const Fir& fir, const Axis& axis, WorkType work) const override {
        double error = errorOfSum(fir, work);
        if (magnifiesRounding(axis, work)) error = magnified(error, gainOf(fir, axis));
        return {error, error, fir.hasPivot || fir.isAsymmetric ? 0 : fir.terms()};
    }

    static double errorOfSum(const Fir& fir, WorkType work) {
        if (fir.hasPivot) return errorAboutPivot(fir);
        if (fir.isAsymmetric) {
            const Index subtotal = std::min<Index>(fir.size(), kAsymmetricSubtotalTaps);
            return sumError(subtotal + fir.size() / kAsymmetricSubtotalTaps, work) * magnitudeOf(fir);
        }
        if (!fir.isBlur()) return sumError(fir.terms(), work) * magnitudeOf(fir);
        if (work == WorkType::Fixed && fir.roundsOnce) return oneRounding(work);
        if (work != WorkType::Float) return sumError(fir.terms(), work);
        // A float addition errs in proportion to its result, and a Gaussian's sum stays small for most of its
        // terms. So each counts as much as it comes to on a row of ones. The pairs, the weights and the
        // products count once each, as in sumError, and one more is set aside for keepWithinOne.
        double roundings = 4;
        sumOfOnes<float>(fir, [&](float partial) { roundings += partial; });
        return roundings * oneRounding(work);
    }

    /// On a short axis, the first pixel has the least weight inside the image.
    double gainOf(const Fir& fir, const Axis& axis) const {
        if (axis.length > reach(fir)) return largestGain(axis, reach(fir));
        const auto own = fir.taps.begin() - fir.first;
        return 1 / std::reduce(own, own + std::min<Index>(axis.length, fir.taps.end() - own));
    }

    Renormalization renormalization(const Fir& fir, const Axis& axis, Formats /*formats*/,
                                    bool /*isHorizontal*/) const override {
        return {gainsOfOutputs(fir, axis.length)};
    }

    void keepWithinOne(Fir& fir, WorkType work) const override {
        // Such a sum moves from a sample towards the others, by weights that come to below 1.
        if (fir.hasPivot) return;
        work == WorkType::Float ? lightenHeaviest<float>(fir) : lightenHeaviest<double>(fir);
    }

    /// Until a row of ones gives at most 1. Rounding keeps order, so no values from 0 to 1 then give more.
    template <class Real>
    static void lightenHeaviest(Fir& fir) {
        const auto half = fir.taps.rend() - fir.terms();  // from the middle outwards
        const Index heaviest = fir.taps.rend() - 1 - std::max_element(half, fir.taps.rend());
        const Index mirrored = fir.size() - 1 - heaviest;
        const Real times = heaviest == mirrored ? 1 : 2;
        const auto sum = [&] { return sumOfOnes<Real>(fir, [](Real /*partial*/) {}); };
        for (Real total = sum(); total > 1; total = sum()) {
            const auto weight = static_cast<Real>(fir.taps[heaviest]);
            fir.taps[heaviest] =
                std::min(weight - (total - 1) / (2 * times), std::nextafter(weight, Real{0}));
        }
        fir.taps[mirrored] = fir.taps[heaviest];
    }

    void multiply(Fir& fir, double gain) const override {
        for (double& tap : fir.taps) tap *= gain;
    }
};

}  // namespace

const Rules<Fir>& rulesOf(const Fir& /*form*/) {
    static const FirRules kRules{};
    return kRules;
}

double roughErrorOfFir(const Fir& kernel, WorkType work, const Tolerance& tolerance) {
    // The dropped tails count twice, as their weight went to the other taps, and fixed work rounds each
    // term's weight by half its last bit.
    return 2 * tolerance.negligible() +
           (work == WorkType::Fixed ? 0.5 * static_cast<double>(kernel.terms()) / kFixedWeightOne : 0);
}

double roughCostOfFir(const Fir& kernel, const Axis& axis, WorkType work, const Tolerance& tolerance) {
    const Index size = foldedSize(kernel.size(), axis);
    Fir fir{{}, 0, 1, kernel.isOdd};
    fir.isAsymmetric = kernel.isAsymmetric;
    chooseSums(fir, size, work, tolerance);
    return firCost(fir.termsOf(size), termCostOf(fir));
}

std::optional<AxisRecipe> findDirectFir(const Fir& kernel, const Axis& axis, WorkType work,
                                        const Tolerance& tolerance) {
    Fir fir = trimTails(kernel, tolerance.negligible());
    chooseSums(fir, fir.size(), work, tolerance);
    if (fir.hasPivot && !suitsPivot(fir, tolerance)) {
        if (fir.isBlur()) return std::nullopt;
        fir.hasPivot = false;
    }
    AxisRecipe recipe{axis, std::move(fir)};
    if (work == WorkType::Double) return recipe;
    roundWeights(recipe, work);
    const bool isLong = work == WorkType::Fixed && kernel.terms() > Tolerance::kShortFirTerms;
    const double kernelError = isLong || magnifiesRounding(axis, work)
                                   ? worstError(recipe, kernel)
                                   : roughErrorOfFir(kernel, work, tolerance);
    if (!tolerance.admits(recipe, work, kernelError)) return std::nullopt;
    return recipe;
}

}  // namespace extb
