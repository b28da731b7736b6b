// The smooth curve that a kernel's taps lie on, for the fits that expand it in polynomials.
#pragma once

#include <cmath>
#include <utility>

#include "core/plan/gaussian.hpp"
#include "core/plan/polynomials.hpp"

namespace extb {

/// A polynomial times a Gaussian. Offsets count samples from its middle.
class BellCurve {
public:
    BellCurve(const Fir& kernel, Bell bell) : bell_(bell) {
        const auto isLighter = [](double a, double b) { return std::abs(a) < std::abs(b); };
        const auto heaviest = std::max_element(kernel.taps.begin(), kernel.taps.end(), isLighter);
        const Index offset = kernel.first + (heaviest - kernel.taps.begin());
        scale_ = *heaviest / derivatives(static_cast<double>(offset), 1).front();
    }

    /// A sample's length in sigmas.
    double step() const { return 1 / bell_.sigma; }
    int order() const { return bell_.order; }

    double gaussian(double offset) const {
        return scale_ * std::exp(-0.5 * std::pow(offset / bell_.sigma, 2));
    }

    /// From the value on, with respect to the offset in sigmas.
    Values derivatives(double offset, int count) const {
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

    /// What the polynomial's peaks lie on; see MomentFit::Errors::ofTap.
    double envelopeOfPolynomial(Index offset) const {
        if (bell_.order == 0) return 1;
        return std::pow(bell_.order + std::pow(static_cast<double>(offset) / bell_.sigma, 2),
                        0.5 * bell_.order);
    }

    /// The least weight at the offsets from `first` to `last`, likewise.
    double lightest(Index first, Index last) const {
        const auto envelope = [this](Index offset) {
            return std::abs(gaussian(static_cast<double>(offset))) * envelopeOfPolynomial(offset);
        };
        return std::min(envelope(first), envelope(last));
    }

private:
    Bell bell_;
    double scale_ = 1;
};

}  // namespace extb
