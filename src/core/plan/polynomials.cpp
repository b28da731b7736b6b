#include "core/plan/polynomials.hpp"

#include <algorithm>
#include <cmath>

namespace extb {

Polynomials::Polynomials(Index points, int count) : points_(points) {
    const auto size = static_cast<std::size_t>(points);
    values_.assign(static_cast<std::size_t>(std::min<Index>(count, points)), Values(size, 1));
    for (int n = 1; n < this->count(); ++n) {
        const Values& last = values_[n - 1];
        const Values& before = values_[std::max(n - 2, 0)];
        const double ofBefore = link(n - 1);
        const double scale = 1 / link(n);
        for (Index i = 0; i < points; ++i) {
            values_[n][i] =
                (0.5 * static_cast<double>(2 * i + 1 - points) * last[i] - ofBefore * before[i]) * scale;
        }
    }
    for (const Values& values : values_) {
        double peak = 0;
        double sum = 0;
        for (const double value : values) {
            peak = std::max(peak, std::abs(value));
            sum += std::abs(value);
        }
        peaks_.push_back(peak);
        meanSizes_.push_back(sum / static_cast<double>(points));
    }
}

double Polynomials::link(int degree) const {
    if (degree == 0 || degree >= points_) return 0;
    const double n = degree;
    const auto points = static_cast<double>(points_);
    return 0.5 * n * std::sqrt((points * points - n * n) / (4 * n * n - 1));
}

std::vector<Values> Polynomials::fromDerivatives(int terms, double step) const {
    const auto size = static_cast<std::size_t>(terms);
    Values links(size + 1);
    for (int n = 0; n <= terms; ++n) links[n] = link(n) * step;

    // The shares of the polynomials in Taylor's term x^a / a!, with a zero at each end.
    Values shares(size + 2);
    Values next(size + 2);
    shares[1] = 1;
    std::vector<Values> weights(values_.size(), Values(size));
    for (int a = 0; a < terms; ++a) {
        for (int n = 0; n < std::min(count(), terms); ++n) weights[n][a] = shares[n + 1];
        for (int n = 0; n < terms; ++n) {
            next[n + 1] = (links[n] * shares[n] + links[n + 1] * shares[n + 2]) / (a + 1);
        }
        shares.swap(next);
    }
    return weights;
}

}  // namespace extb
