#include "core/plan/polynomials.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace extb {

Polynomials::Polynomials(Index points, int count)
    : points_(points),
      count_(static_cast<int>(std::min<Index>(count, points))),
      values_(count_ * points, 1),
      peaks_(count_, 1),
      meanSizes_(count_, 1) {
    for (int n = 1; n < count_; ++n) {
        const double* last = values(n - 1);
        const double* before = values(std::max(n - 2, 0));
        const double ofBefore = link(n - 1);
        const double scale = 1 / link(n);
        double* made = &values_[n * points];
        double peak = 0;
        double sum = 0;
        for (Index i = points / 2; i < points; ++i) {
            const double value =
                (0.5 * static_cast<double>(2 * i + 1 - points) * last[i] - ofBefore * before[i]) * scale;
            made[i] = value;
            made[points - 1 - i] = n % 2 == 0 ? value : -value;
            peak = std::max(peak, std::abs(value));
            sum += std::abs(value);
        }
        peaks_[n] = peak;
        meanSizes_[n] = 2 * sum / static_cast<double>(points);
    }
}

double Polynomials::link(int degree) const {
    if (degree == 0 || degree >= points_) return 0;
    const double n = degree;
    const auto points = static_cast<double>(points_);
    return 0.5 * n * std::sqrt((points * points - n * n) / (4 * n * n - 1));
}

Values Polynomials::fromDerivatives(int terms, double step) const {
    const auto size = static_cast<std::size_t>(terms);
    Values links(size + 1);
    for (int n = 0; n <= terms; ++n) links[n] = link(n) * step;

    // The shares of the polynomials in Taylor's term x^a / a!, after a zero. Only those of its parity have
    // one, so the next term's lie between them.
    Values shares(size + 2);
    shares[1] = 1;
    Values weights(count_ * size);
    for (int a = 0; a < terms; ++a) {
        for (int n = a % 2; n <= a && n < count_; n += 2) weights[n * size + a] = shares[n + 1];
        for (int n = 1 - a % 2; n <= a + 1 && n < terms; n += 2) {
            shares[n + 1] = (links[n] * shares[n] + links[n + 1] * shares[n + 2]) / (a + 1);
        }
    }
    return weights;
}

Values Polynomials::takeShares(Values& samples) const {
    Values shares(static_cast<std::size_t>(count_));
    for (int n = 0; n < count_; ++n) {
        const double* polynomial = values(n);
        const double share = shares[n] =
            std::transform_reduce(samples.begin(), samples.end(), polynomial, 0.0) /
            static_cast<double>(points_);
        for (Index i = 0; i < points_; ++i) samples[i] -= share * polynomial[i];
    }
    return shares;
}

Values Polynomials::takePowers(Values& samples, double step) const {
    Values fitted = samples;
    const Values shares = takeShares(fitted);
    Values powers(shares.size());
    Values before = powers;
    Values last = powers;
    last[0] = 1;
    for (int n = 0; n < count_; ++n) {
        for (int m = 0; m <= n; ++m) powers[m] += shares[n] * last[m];
        if (n + 1 == count_) break;
        const double ofBefore = link(n);
        const double scale = 1 / link(n + 1);
        for (int m = 0; m <= n + 1; ++m) {
            before[m] = ((m > 0 ? last[m - 1] / step : 0) - ofBefore * before[m]) * scale;
        }
        std::swap(before, last);
    }
    // What is left is worked out from the powers themselves, so it holds their rounding too.
    std::fill(fitted.begin(), fitted.end(), 0);
    const double middle = 0.5 * static_cast<double>(points_ - 1);
    for (int m = count_ - 1; m >= 0; --m) {
        for (int i = 0; i < points_; ++i) fitted[i] = fitted[i] * ((i - middle) * step) + powers[m];
    }
    for (Index i = 0; i < points_; ++i) samples[i] -= fitted[i];
    return powers;
}

}  // namespace extb
