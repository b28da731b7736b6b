// From one output to the next, the Gaussian over a rim changes only by an exponential, and a gentle one. So a
// rim's samples are weighed by one output's Gaussian, their tilt, times the first few powers of their
// position. Each power is a running sum. An output weighs those by the polynomial that is closest to what the
// tilt leaves of its taps, over the samples that it has.
#include <array>
#include <numeric>

#include "core/plan/moment_fit.hpp"

namespace extb {
namespace {

/// Beyond a fit's own. The series of so gentle an exponential adds nothing that counts after these.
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

class TiltedRim {
public:
    TiltedRim(const BellCurve& curve, BlockMoments& form)
        : curve_(curve),
          form_(form),
          tiltedAt_(nearestOffset(kTiltedFor * (form.size - 1))),
          tilt_(form.rimLength()),
          tiltUpTo_(tilt_.size() + 1) {
        for (Index i = 0; i < form.rimLength(); ++i) {
            tilt_[i] = std::abs(curve.gaussian(tiltedAt_ + static_cast<double>(i)));
            tiltUpTo_[i + 1] = tiltUpTo_[i] + tilt_[i];
        }
    }

    /// Sets the weights of the form's running sums.
    MomentFit::Errors fit(double rounding) {
        const int order = form_.rimOrder;
        const Series scales = setPowers();
        form_.fromRim.assign(static_cast<std::size_t>(order) * form_.size, 0);
        Values summed(static_cast<std::size_t>(form_.size));
        MomentFit::Errors errors;
        for (int output = 0; output < form_.size; ++output) {
            const Index samples = form_.shared() + output;
            if (samples == 0) continue;
            const Remainder rest = remainderOf(output, order);
            double magnitude = 0;
            for (int m = order - 1; m >= 0; --m) {
                form_.fromRim[output * order + order - 1 - m] = rest.powers[m] * scales[m];
                magnitude = magnitude * static_cast<double>(samples - 1) + std::abs(rest.powers[m]);
            }
            summed[output] = rest.error * tiltUpTo_[samples];
            // A lone sample is rounded in two weights, two products and the additions of both rims' sums.
            const double ofRounding = magnitude * (2 * order + 4) * rounding;
            errors.ofTap = std::max(errors.ofTap, (rest.error + ofRounding) / rest.least);
        }
        // An output's two rims mirror each other.
        for (int output = 0; output < form_.size; ++output) {
            errors.summed = std::max(errors.summed, summed[output] + summed[form_.size - 1 - output]);
        }
        return errors;
    }

private:
    /// An output's taps over the tilt.
    struct Remainder {
        Series powers;  ///< of the number of a sample
        double error;
        double least;  ///< see MomentFit::Errors::ofTap
    };

    /// Of the sample next to the blocks.
    double nearestOffset(double output) const {
        return static_cast<double>(form_.radius + 1 - form_.shared()) - output;
    }

    /// The light sums come first, and none passes the range of what it takes in. Returns their scales.
    Series setPowers() {
        const int order = form_.rimOrder;
        form_.toRim.resize(tilt_.size() * order);
        Series scales{};
        Values weights = tilt_;
        for (int m = 0; m < order; ++m) {
            scales[m] = std::reduce(weights.begin(), weights.end()) / kHeadroom;
            for (std::size_t i = 0; i < weights.size(); ++i) {
                form_.toRim[i * order + order - 1 - m] = weights[i] / scales[m];
                weights[i] *= static_cast<double>(i);
            }
        }
        return scales;
    }

    Remainder remainderOf(int output, int order) const {
        // The series is in t, which goes from -1 to 1 over the output's samples.
        const double half = 0.5 * static_cast<double>(form_.shared() + output - 1);
        const double offset = nearestOffset(output) + half;
        const double reach = half * curve_.step();
        const double slope = (tiltedAt_ + half - offset) * curve_.step() * reach;
        const double level = curve_.gaussian(offset) / std::abs(curve_.gaussian(tiltedAt_ + half));
        const int terms = order + kTermsLeftOut;
        Series series{};
        double ofPolynomial = level;
        for (int a = 0; a <= std::min(curve_.order(), terms - 1); ++a) {
            double term = ofPolynomial * hermite(curve_.order() - a, offset * curve_.step());
            for (int n = a; n < terms; ++n) {
                series[n] += term;
                term *= slope / (n - a + 1);
            }
            ofPolynomial *= reach * (curve_.order() - a) / (a + 1);
        }
        const double error = economize(series, terms, order);
        // From t + 1 to the sample's number.
        double power = 1;
        for (int n = 0; n < order; ++n, power *= half) {
            for (int m = order - 2; m >= n; --m) series[m] -= series[m + 1];
            if (half > 0) series[n] /= power;
        }
        const auto nearest = static_cast<Index>(nearestOffset(output));
        return {series, error,
                std::abs(level) * std::exp(-std::abs(slope)) * curve_.envelopeOfPolynomial(nearest)};
    }

    const BellCurve& curve_;
    BlockMoments& form_;
    double tiltedAt_;  ///< the offset of the sample next to the blocks
    Values tilt_;
    Values tiltUpTo_;  ///< summed over that many samples
};

}  // namespace

MomentFit::Errors fitRims(const Fir& kernel, const BellCurve& curve, const MomentFit::Terms& terms,
                          BlockMoments& form) {
    if (form.rimOrder > 0) {
        TiltedRim rim(curve, form);
        for (; form.rimOrder <= terms.mostRimOrder; ++form.rimOrder) {
            const MomentFit::Errors errors = rim.fit(terms.rounding);
            if (errors.isWithin(terms.ofRims)) return errors;
        }
    }
    form.rimOrder = 0;
    form.toRim.assign(kernel.taps.rbegin(), kernel.taps.rbegin() + form.rimLength());
    form.fromRim.clear();
    return {};
}

}  // namespace extb
