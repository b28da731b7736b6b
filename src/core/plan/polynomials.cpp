#include "core/plan/polynomials.hpp"

#include <algorithm>
#include <cmath>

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

}  // namespace extb
