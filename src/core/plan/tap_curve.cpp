#include "core/plan/tap_curve.hpp"

#include "core/plan/given_taps.hpp"
#include "core/plan/rim_fit.hpp"

namespace extb {
namespace {

/// The series has these terms beyond a block's order, as it spans twice a block's length.
constexpr int kSpareTerms = 5;

/// In magnitude, of `term(error)` over any `count` neighbours.
template <class Term>
double largestSumOf(const Values& errors, std::size_t count, const Term& term) {
    double largest = 0;
    double sum = 0;
    for (std::size_t i = 0; i < errors.size(); ++i) {
        sum += term(errors[i]) - (i < count ? 0 : term(errors[i - count]));
        if (i + 1 >= count) largest = std::max(largest, std::abs(sum));
    }
    return largest;
}

}  // namespace

TapCurve::TapCurve(const Fir& kernel, int mostOrder, double leastWeight)
    : kernel_(kernel),
      leastWeight_(leastWeight * heaviestOf(kernel.taps)),
      probed_(std::min(std::clamp<Index>(kernel.size() / 4, 32, Index{2} * kMaxBlockSize), kernel.size())),
      atCut_{} {
    const Polynomials basis(probed_, mostOrder + 1);
    const Index last = (kernel.size() - 1) / probed_ + 1;
    for (Index i = 0; i <= last; ++i) {
        const auto first = kernel.taps.begin() + (kernel.size() - probed_) * i / last;
        Values taps(first, first + probed_);
        // The rims keep the blocks from the kernel's very ends.
        double lightest = HUGE_VAL;
        for (Index t = i == 0 ? probed_ / 2 : 0; t < (i == last ? probed_ / 2 : probed_); ++t) {
            lightest = std::min(lightest, weightOf(taps[t]));
        }
        const Values shares = basis.takeShares(taps);
        for (std::size_t n = 0; n < shares.size(); ++n) {
            summed_[n] +=
                std::abs(shares[n]) * static_cast<double>(kernel.size()) / static_cast<double>(last + 1);
            ofTap_[n] = std::max(ofTap_[n], std::abs(shares[n]) / lightest);
            atCut_[i == 0 ? 0 : 1][n] = std::abs(shares[n]);
        }
    }
}

/// A polynomial's share grows with the length of a stretch to the power of its degree.
double TapCurve::longestBlock(int order, FitErrors allowed) const {
    constexpr double kErrorOverShare = 3;
    // The middle block makes up for the summed error, which must hide in its own taps.
    const double ofMiddle = weightOf(kernel_.taps[kernel_.size() / 2]) * static_cast<double>(probed_);
    const double excess =
        kErrorOverShare * std::max({summed_[order] / allowed.summed, ofTap_[order] / allowed.ofTap,
                                    summed_[order] / (ofMiddle * allowed.ofTap), DBL_MIN});
    return static_cast<double>(probed_) * std::pow(excess, -1.0 / order);
}

int TapCurve::rimOrderFor(const BlockMoments& form, FitErrors allowed, double rounding) const {
    constexpr double kPeakOverShare = 2;
    constexpr double kRoundings = 20;
    const auto length = static_cast<double>(form.rimLength());
    int order = 1;
    for (const Side side : {Side::Left, Side::Right}) {
        const double ofTap = allowed.ofTap * weightOf(fromCut(side, 0));
        if (kRoundings * rounding * std::abs(fromCut(side, form.rimLength() - 1)) > ofTap) return kMaxMoments;
        const double most = std::min(ofTap, allowed.summed / length) / kPeakOverShare;
        const ByOrder& shares = atCut_[static_cast<int>(side)];
        while (order < kMaxMoments &&
               shares[order] * std::pow(length / static_cast<double>(probed_), order) > most) {
            ++order;
        }
    }
    return order;
}

/// A window that falls to zero does best where its rims keep the blocks away from its ends.
bool TapCurve::drownsLightTaps(const BlockMoments& form, FitErrors allowed, double rounding) const {
    constexpr double kRoundings = 15;
    const auto drowns = [&](Side side) {
        const Index outermost = form.shared(side);
        return kRoundings * rounding * std::abs(fromCut(side, outermost + 2 * (form.size - 1))) >
               allowed.ofTap * weightOf(fromCut(side, outermost));
    };
    // A lone sample in the middle block moves the pivot, and so rounds in all sums.
    const double ofMiddle = weightOf(kernel_.taps[kernel_.size() / 2]) * form.size;
    return drowns(Side::Left) || drowns(Side::Right) || kRoundings * rounding > allowed.ofTap * ofMiddle;
}

BlockSeries TapCurve::expand(const BlockMoments& form, bool isOdd) const {
    const Polynomials basis(2 * form.size - 1, form.order + kSpareTerms);
    BlockSeries series{basis.count(), 1.0 / form.size, kSpareTerms};
    Values part(static_cast<std::size_t>(basis.points()));
    Values weights = part;
    for (Index block = form.blocks() / 2; block < form.blocks(); ++block) {
        const auto middleOf = [&](Index which) {
            return &kernel_.taps[form.firstOfBlock(which) - kernel_.first];
        };
        const double* later = middleOf(block) + 1 - form.size;
        const double* mirror = middleOf(form.blocks() - 1 - block) + form.size - 1;
        for (Index i = 0; i < basis.points(); ++i) {
            part[i] = (later[i] + (isOdd ? -mirror[-i] : mirror[-i])) / 2;
            weights[i] = std::min(weightOf(later[i]), weightOf(mirror[-i]));
        }
        Values derivatives = basis.takePowers(part, series.step);
        double factorial = 1;
        for (int n = 1; n < series.terms; ++n) derivatives[n] *= factorial *= n;
        derivatives.resize(2 * derivatives.size());
        FitErrors misfit{largestSumOf(part, form.size, [](double error) { return std::abs(error); })};
        const double net = largestSumOf(part, form.size, [](double error) { return error; });
        for (std::size_t i = 0; i < part.size(); ++i) {
            misfit.ofTap = std::max(misfit.ofTap, std::abs(part[i]) / weights[i]);
        }
        series.blocks.push_back({std::move(derivatives), *std::min_element(weights.begin(), weights.end()),
                                 misfit, misfit.summed - net});
    }
    return series;
}

/// There is no tilt. One polynomial serves all outputs, each from its own place.
FitErrors TapCurve::fitRim(const BlockMoments& form, Side side, double rounding, RimWeights& rim) const {
    const Index length = form.rimLength(side);
    Values taps(static_cast<std::size_t>(length));
    for (Index i = 0; i < length; ++i) taps[i] = fromCut(side, length - 1 - i);
    const Values powers = Polynomials(length, form.rimOrder).takePowers(taps, 1);
    RimPolynomial polynomial{{}, 0, HUGE_VAL};
    Index seen = 0;
    const auto polynomialOf = [&](int output) {
        const Index samples = form.shared(side) + output;
        for (; seen < samples; ++seen) {
            polynomial.error = std::max(polynomial.error, std::abs(taps[length - 1 - seen]));
            polynomial.lightest = std::min(polynomial.lightest, weightOf(fromCut(side, seen)));
        }
        // From the rim's middle to the output's first sample.
        const double shift = 0.5 * static_cast<double>(length + 1) - static_cast<double>(samples);
        std::copy(powers.begin(), powers.end(), polynomial.powers.begin());
        const int terms = static_cast<int>(powers.size());
        for (int n = 0; n < terms; ++n) {
            for (int m = terms - 2; m >= n; --m) polynomial.powers[m] += shift * polynomial.powers[m + 1];
        }
        return polynomial;
    };
    return fitRunningSums(form, Values(taps.size(), 1), polynomialOf, rounding, rim);
}

}  // namespace extb
