#include "core/plan/candidates.hpp"

#include <cmath>
#include <numeric>

#include "core/base/formats.hpp"

namespace extb {
namespace {

using Values = std::vector<double>;

/// The largest share of the samples' range that a sum may reach. The rest is for the weights' rounding.
constexpr double kHeadroom = 0.99;

double dot(const Values& a, const double* b) {
    return std::transform_reduce(a.begin(), a.end(), b, 0.0);
}

void addTimes(double factor, const Values& values, Values& sum) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * values[i];
}

/// The values at `points` points of the first `count` polynomials that are orthonormal there.
std::vector<Values> polynomials(Index points, int count) {
    std::vector<Values> basis;
    Values next(static_cast<std::size_t>(points), 1);
    for (int degree = 0; degree < count; ++degree) {
        for (const Values& lower : basis) addTimes(-dot(lower, next.data()), lower, next);
        const double length = std::sqrt(dot(next, next.data()));
        for (double& value : next) value /= length;
        basis.push_back(next);
        for (Index i = 0; i < points; ++i) next[i] *= static_cast<double>(2 * i + 1 - points);
    }
    return basis;
}

/// See BlockMoments::rim. A running sum takes in at most `length` values, each within the range and times a
/// factor of at most 1 / length. So it stays within the range too.
Values fitRim(const Fir& kernel, Index length, int sums) {
    Values rest(static_cast<std::size_t>(length));
    for (const Values& polynomial : polynomials(length, sums)) {
        addTimes(dot(polynomial, kernel.taps.data()), polynomial, rest);
    }
    const double factor = std::floor(kFixedWeightOne / static_cast<double>(length)) / kFixedWeightOne;
    std::vector<Values> inSums(static_cast<std::size_t>(sums), Values(rest.size(), 1));
    for (int q = 1; q < sums; ++q) {
        std::partial_sum(inSums[q - 1].begin(), inSums[q - 1].end(), inSums[q].begin());
    }

    // Running sum q weighs its samples by a polynomial of degree q, whose q-th difference is 1.
    Values rim(static_cast<std::size_t>(sums + 1), factor);
    for (int q = sums - 1; q >= 0; --q) {
        Values differences = rest;
        for (int n = 0; n < q; ++n) {
            std::adjacent_difference(differences.begin(), differences.end(), differences.begin());
        }
        addTimes(-differences.back(), inSums[q], rest);
        rim[q + 1] = differences.back() / std::pow(factor, q + 1);
    }
    return rim;
}

/// For each block, each of its polynomials and each of a group's: their product's share in the kernel. The
/// products are orthonormal too, so these shares are the least-squares fit.
Values projections(const Fir& kernel, const BlockMoments& form, const std::vector<Values>& basis) {
    Values shares;
    Values byOutput(static_cast<std::size_t>(form.size));
    for (Index block = 0; block < form.blocks(); ++block) {
        const double* taps = &kernel.taps[form.firstOfBlock(block) + form.radius];
        for (const Values& ofInputs : basis) {
            for (Index i = 0; i < form.size; ++i) byOutput[i] = dot(ofInputs, taps - i);
            for (const Values& ofOutputs : basis) shares.push_back(dot(ofOutputs, byOutput.data()));
        }
    }
    return shares;
}

}  // namespace

BlockMoments fitMoments(const Fir& kernel, int size, int order) {
    BlockMoments form{-kernel.first, size, order};
    form.rim = fitRim(kernel, size + form.sharedRight() - 1, order - 1);
    const std::vector<Values> basis = polynomials(size, order);
    form.toCurve = projections(kernel, form, basis);

    // Fixed work rounds a sum least if it is as large as may be. Moment 0 is the mean. Any other has weights
    // that add up to 0, so the positive ones come to half of their magnitudes' sum. That half times the range
    // is the most that it can reach, and is scaled to kHeadroom.
    Values ofMoments{basis[0][0]};
    for (int q = 1; q < order; ++q) {
        const auto addSize = [](double sum, double value) { return sum + std::abs(value); };
        ofMoments.push_back(2 * kHeadroom / std::accumulate(basis[q].begin(), basis[q].end(), 0.0, addSize));
    }
    // A term weighs moments and differences of means, each within the range, so it reaches at most the sum of
    // its weights' magnitudes. Term 0 is the blocks' share of the mean output, and needs no scale.
    Values termSizes(static_cast<std::size_t>(order), 1e-9);  // a flat kernel would divide by 0
    for (std::size_t i = 0; i < form.toCurve.size(); ++i) {
        form.toCurve[i] /= ofMoments[i / order % order];
        termSizes[i % order] += std::abs(form.toCurve[i]) / kHeadroom;
    }
    termSizes[0] = 1 / basis[0][0];
    for (std::size_t i = 0; i < form.toCurve.size(); ++i) form.toCurve[i] /= termSizes[i % order];
    for (int i = 0; i < size; ++i) {
        for (int q = 0; q < order; ++q) {
            if (i > 0) form.toMoments.push_back(basis[q][i] * ofMoments[q]);
            if (q > 0) form.curve.push_back(basis[q][i] * termSizes[q]);
        }
    }
    return form;
}

}  // namespace extb
