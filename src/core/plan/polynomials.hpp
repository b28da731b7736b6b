// Polynomials over a run of samples, in which a smooth kernel is expanded.
#pragma once

#include <vector>

#include "core/base/formats.hpp"

namespace extb {

using Values = std::vector<double>;

inline void addScaled(const Values& values, double factor, double* to) {
    for (std::size_t t = 0; t < values.size(); ++t) to[t] += factor * values[t];
}

/// The first few that are orthonormal under the mean over `points` samples, so polynomial 0 is 1.
class Polynomials {
public:
    /// There are no more of them than points.
    Polynomials(Index points, int count);

    int count() const { return static_cast<int>(values_.size()); }
    const std::vector<double>& values(int degree) const { return values_[degree]; }
    /// The largest and the mean magnitude of the values.
    double peak(int degree) const { return peaks_[degree]; }
    double meanSize(int degree) const { return meanSizes_[degree]; }

    /// For each polynomial, `terms` weights that make its share in a function of the function's derivatives
    /// at the middle. `step` is a sample's length in the function's argument. Unlike sums over the function's
    /// values, these shares are exact to their own last bits however small they are.
    std::vector<std::vector<double>> fromDerivatives(int terms, double step) const;

    /// One polynomial's share, from its row of those weights. Only derivatives of its parity, and of its
    /// degree or more, have a part in it.
    static double shareOf(const Values& fromDerivatives, int degree, const double* derivatives) {
        double share = 0;
        for (auto a = static_cast<std::size_t>(degree); a < fromDerivatives.size(); a += 2) {
            share += fromDerivatives[a] * derivatives[a];
        }
        return share;
    }

private:
    /// With x from the middle, x P(n) = link(n + 1) P(n + 1) + link(n) P(n - 1).
    double link(int degree) const;

    Index points_;
    std::vector<std::vector<double>> values_;
    std::vector<double> peaks_;
    std::vector<double> meanSizes_;
};

}  // namespace extb
