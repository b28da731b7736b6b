// Polynomials over a run of samples, in which a smooth kernel is expanded.
#pragma once

#include <vector>

#include "core/base/formats.hpp"

namespace extb {

using Values = std::vector<double>;

/// The first few that are orthonormal under the mean over `points` samples, so polynomial 0 is 1.
class Polynomials {
public:
    /// There are no more of them than `points`.
    Polynomials(Index points, int count);

    int count() const { return count_; }
    const double* values(int degree) const { return &values_[degree * points_]; }
    Index points() const { return points_; }
    /// The largest and, for an even number of points, the mean magnitude of the values.
    double peak(int degree) const { return peaks_[degree]; }
    double meanSize(int degree) const { return meanSizes_[degree]; }

    /// For each polynomial, `terms` weights that make its share in a function of the function's derivatives
    /// at the middle. `step` is a sample's length in the function's argument. Unlike sums over the function's
    /// values, these shares are exact to their own last bits however small they are.
    Values fromDerivatives(int terms, double step) const;

    /// Returns each one's share in `samples`, which keep what is left.
    Values takeShares(Values& samples) const;
    /// The same fit as a sum of the powers of a sample's distance from the middle times `step`.
    Values takePowers(Values& samples, double step) const;

private:
    /// With x from the middle, x P(n) = link(n + 1) P(n + 1) + link(n) P(n - 1).
    double link(int degree) const;

    Index points_;
    int count_;
    Values values_;
    Values peaks_;
    Values meanSizes_;
};

}  // namespace extb
