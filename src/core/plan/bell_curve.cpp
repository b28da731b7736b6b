#include "core/plan/bell_curve.hpp"

#include <cmath>
#include <utility>

namespace extb {
namespace {

/// From one output to the next, the Gaussian over a rim changes only by an exponential, and a gentle one. So
/// the tilt is one output's Gaussian. This is that output as a share of the group: long rims need the better
/// fit.
constexpr double kTiltedFor = 0.88;

/// Beyond a rim's own. The series of so gentle an exponential adds nothing that counts after these.
constexpr int kTermsLeftOut = 8;

/// From the constant on.
using Series = std::array<double, kMaxMoments + kTermsLeftOut>;

/// For each degree, the Chebyshev polynomial whose highest power weighs 1.
constexpr auto kChebyshev = [] {
    std::array<Series, Series().size()> all{};
    for (int n = 0; n < static_cast<int>(all.size()); ++n) {
        all[n][n] = 1;
        for (int m = n; m >= 2; m -= 2) {
            all[n][m - 2] = all[n][m] * -m * (m - 1.0) / ((n - m + 2) * (n + m - 2.0));
        }
    }
    return all;
}();

/// Replaces each power from `order` on by what a Chebyshev polynomial leaves of it. Returns the most that
/// this changes a value from -1 to 1.
double economize(Series& series, int terms, int order) {
    double error = 0;
    for (int n = terms - 1; n >= order; --n) {
        const double part = series[n];
        error = error / 2 + std::abs(part);
        for (int m = n - 2; m >= 0; m -= 2) series[m] -= part * kChebyshev[n][m];
    }
    return 2 * error / (1 << order);
}

/// Of the rim's sample next to the blocks.
double nearestOffset(const BlockMoments& form, double output) {
    return static_cast<double>(form.offsets.end - form.shared()) - output;
}

}  // namespace

BellCurve::BellCurve(const Fir& kernel, Bell bell, int mostOrder)
    : bell_(bell), cut_(static_cast<double>(-kernel.first) / bell.sigma) {
    const auto isLighter = [](double a, double b) { return std::abs(a) < std::abs(b); };
    const auto heaviest = std::max_element(kernel.taps.begin(), kernel.taps.end(), isLighter);
    const Index offset = kernel.first + (heaviest - kernel.taps.begin());
    scale_ = *heaviest / derivatives(static_cast<double>(offset), 1).front();

    constexpr int kSamples = 8;
    for (int i = 0; i < kSamples; ++i) {
        const ByOrder sizes = sizesAt(cut_ * (i + 0.5) / kSamples, mostOrder);
        for (int order = 0; order <= mostOrder; ++order) means_[order] += sizes[order];
    }
    atCut_ = sizesAt(cut_, mostOrder);
    weightAtCut_ = atCut_[0] * kSamples / (2 * cut_ * means_[0]);
    for (int order = mostOrder; order >= 0; --order) {
        means_[order] /= means_[0];
        atCut_[order] /= atCut_[0];
    }
}

double BellCurve::gaussian(double offset) const {
    return scale_ * std::exp(-0.5 * std::pow(offset / bell_.sigma, 2));
}

Values BellCurve::derivatives(double offset, int count) const {
    const double x = offset / bell_.sigma;
    Values result;
    result.reserve(static_cast<std::size_t>(count));
    double previous = 0;
    double value = gaussian(offset);
    for (int n = 0; n < bell_.order + count; ++n) {
        if (n >= bell_.order) result.push_back((n - bell_.order) % 2 == 0 ? value : -value);
        previous = std::exchange(value, x * value - n * previous);
    }
    return result;
}

double BellCurve::envelopeOfPolynomial(double offset) const {
    if (bell_.order == 0) return 1;
    return std::pow(bell_.order + std::pow(offset / bell_.sigma, 2), 0.5 * bell_.order);
}

BellCurve::ByOrder BellCurve::sizesAt(double sigmas, int mostOrder) const {
    ByOrder sizes{};
    double previous = 0;
    double value = std::exp(-0.5 * sigmas * sigmas);
    for (int n = 0; n <= bell_.order + mostOrder; ++n) {
        if (n >= bell_.order) {
            sizes[n - bell_.order] = std::max(std::abs(value), 0.7 * std::sqrt(n) * std::abs(previous));
        }
        previous = std::exchange(value, sigmas * value - n * previous);
    }
    return sizes;
}

double BellCurve::longestBlock(int order, FitErrors allowed) const {
    double factorial = 1;
    for (int n = 2; n <= order; ++n) factorial *= n;
    // Chebyshev's bound for each unit of the next derivative is 2 (sigmas / 4)^order / order!.
    const auto longest = [&](double sigmas) {
        const double spread = 1 + cut_ * sigmas;  // from the cut inwards the taps grow
        const double excess = std::max(means_[order] * (1 + sigmas) / allowed.summed,
                                       2 * atCut_[order] * spread * spread / allowed.ofTap);
        return 4 * std::pow(factorial / (2 * excess), 1.0 / order);
    };
    const double first = longest(0);
    return bell_.sigma * longest(std::sqrt(first * longest(first)));
}

/// By Chebyshev's bound for the exponential that the tilt leaves, which is steepest for the rims of middling
/// length.
int BellCurve::rimOrderFor(const BlockMoments& form, FitErrors allowed, double /*rounding*/) const {
    const double length = static_cast<double>(form.rimLength()) / bell_.sigma;
    const double middling = kTiltedFor * form.size + static_cast<double>(form.shared());
    const double rate = std::pow(middling / (4 * bell_.sigma), 2);
    const double weight = std::min(weightAtCut_ * length * std::exp(0.25 * cut_ * length), 1.0);
    double excess = 2 * std::max(weight / allowed.summed, 1 / allowed.ofTap);
    int order = 0;
    do {
        excess *= rate / ++order;
    } while (order < kMaxMoments && excess > 1);
    return order;
}

BlockSeries BellCurve::expand(const BlockMoments& form, bool /*isOdd*/) const {
    // Taylor's series closes in more slowly than the polynomials do, whose shares fall fast.
    BlockSeries series{3 * form.order / 2 + 8, 1 / bell_.sigma, 3};
    const auto weightAt = [this](double offset) {
        return std::abs(gaussian(offset)) * envelopeOfPolynomial(offset);
    };
    series.blocks.reserve(static_cast<std::size_t>(form.laterBlocks()));
    for (Index block = form.blocks() / 2; block < form.blocks(); ++block) {
        const auto offset = static_cast<double>(form.firstOfBlock(block));
        series.blocks.push_back(
            {derivatives(offset, 2 * series.terms),
             std::min(weightAt(offset + 1 - form.size), weightAt(offset + form.size - 1))});
    }
    return series;
}

FitErrors BellCurve::fitRim(const BlockMoments& form, Side /*side*/, double rounding, RimWeights& rim) const {
    const double tiltedAt = nearestOffset(form, kTiltedFor * (form.size - 1));
    Values tilt(static_cast<std::size_t>(form.rimLength()));
    for (std::size_t i = 0; i < tilt.size(); ++i) {
        tilt[i] = std::abs(gaussian(tiltedAt + static_cast<double>(i)));
    }
    return fitRunningSums(
        form, tilt, [&](int output) { return overTilt(form, output, tiltedAt); }, rounding, rim);
}

RimPolynomial BellCurve::overTilt(const BlockMoments& form, int output, double tiltedAt) const {
    const int order = form.rimOrder;
    const double step = 1 / bell_.sigma;
    // The series is in t, which goes from -1 to 1 over the output's samples.
    const double half = 0.5 * static_cast<double>(form.shared() + output - 1);
    const double offset = nearestOffset(form, output) + half;
    const double reach = half * step;
    const double slope = (tiltedAt + half - offset) * step * reach;
    const double level = gaussian(offset) / std::abs(gaussian(tiltedAt + half));
    const int terms = order + kTermsLeftOut;
    Series series{};
    double ofPolynomial = level;
    for (int a = 0; a <= std::min(bell_.order, terms - 1); ++a) {
        double term = ofPolynomial * hermite(bell_.order - a, offset * step);
        for (int n = a; n < terms; ++n) {
            series[n] += term;
            term *= slope / (n - a + 1);
        }
        ofPolynomial *= reach * (bell_.order - a) / (a + 1);
    }
    RimPolynomial polynomial{
        {},
        economize(series, terms, order),
        std::abs(level) * std::exp(-std::abs(slope)) * envelopeOfPolynomial(nearestOffset(form, output))};
    // From t + 1 to the sample's number.
    double power = 1;
    for (int n = 0; n < order; ++n, power *= half) {
        for (int m = order - 2; m >= n; --m) series[m] -= series[m + 1];
        polynomial.powers[n] = half > 0 ? series[n] / power : series[n];
    }
    return polynomial;
}

}  // namespace extb
