#include "core/plan/coarse_grid.hpp"

#include <cmath>
#include <numeric>

#include "core/plan/boxes.hpp"
#include "core/plan/fold.hpp"

namespace extb {
namespace {

/// Longer strides would mean sums with more terms than fixed work can round, over more rows than the
/// prefetcher follows.
constexpr int kMaxStride = 8;

/// Largest first, or none if `factor` has a larger prime factor.
std::vector<int> stridesOf(int factor) {
    std::vector<int> strides;
    for (int stride = kMaxStride; stride > 1; --stride) {
        for (; factor % stride == 0; factor /= stride) strides.push_back(stride);
    }
    if (factor > 1) strides.clear();
    return strides;
}

Fir binomial(int degree, int step) {
    return kernelOfBoxes(boxesForStep(step, degree));
}

/// The sum of a's taps times b's, with b moved by `offset`.
double overlap(const Fir& a, const Fir& b, Index offset) {
    const Index first = b.first + offset;
    const Span both = Span{a.first, a.first + a.size()}.clippedTo({first, first + b.size()});
    if (both.empty()) return 0;
    const auto taps = a.taps.begin() + (both.begin - a.first);
    return std::transform_reduce(taps, taps + both.size(), b.taps.begin() + (both.begin - first), 0.0);
}

/// A Gaussian with the variance that decimating and interpolating leave over, cut where the kernel is. Middle
/// outwards.
std::vector<double> guessCoarseTaps(Index radius, double sigma, Grid grid) {
    const double m = grid.factor;
    const double variance = std::max(sigma * sigma - grid.degree * (m * m - 1) / 6, m * m / 16);
    const double cut = (static_cast<double>(radius) + 0.5) / m + 0.5;
    std::vector<double> taps(static_cast<std::size_t>(std::ceil(cut)));
    for (int j = 0; j < cut; ++j) {
        taps[j] = std::exp(-0.5 * j * j * m * m / variance) * std::min(cut - j, 1.0);
    }
    return taps;
}

void normalise(std::vector<double>& half) {
    const double sum = 2 * std::accumulate(half.begin(), half.end(), 0.0) - half.front();
    for (double& tap : half) tap /= sum;
}

double varianceOf(const Fir& kernel) {
    double variance = 0;
    for (Index t = 0; t < kernel.size(); ++t) variance += kernel.taps[t] * std::pow(kernel.first + t, 2);
    return variance;
}

/// A coarse grid cannot end as sharply as a cut kernel does, so the fit is a little too wide. On smooth
/// pictures that is the largest error. This lightens the outermost taps until half of the extra variance is
/// gone; to remove all of it would raise the worst error.
void limitVariance(std::vector<double>& half, double variance) {
    double excess = -variance;
    for (std::size_t j = 1; j < half.size(); ++j) excess += 2 * half[j] * static_cast<double>(j * j);
    excess /= 2;
    for (std::size_t j = half.size() - 1; excess > 0 && static_cast<double>(j * j) > std::max(variance, 0.0);
         --j) {
        const double leverage = 2 * (static_cast<double>(j * j) - variance);
        const double removed = std::min(half[j], excess / leverage);
        half[j] -= removed;
        excess = half[j] > 0 ? 0 : excess - removed * leverage;
    }
    normalise(half);
}

/// Least squares with taps that stay non-negative, by Gauss-Seidel. It stops early on purpose: the smooth
/// part of the kernel is fitted first, and later sweeps would only add ripples that chase its cut.
Fir fitCoarseTaps(const Fir& kernel, double sigma, Grid grid) {
    constexpr int kSweeps = 8;
    std::vector<double> half = guessCoarseTaps(-kernel.first, sigma, grid);
    normalise(half);
    const auto count = static_cast<Index>(half.size());

    const Fir resampling = binomial(2 * grid.degree, grid.factor);
    const Index band = 2 * grid.degree - 1;
    std::vector<double> gram;
    std::vector<double> target;
    for (Index d = 0; d <= band; ++d) gram.push_back(overlap(resampling, resampling, d * grid.factor));
    for (Index j = 0; j < count; ++j) target.push_back(overlap(kernel, resampling, j * grid.factor));

    for (int sweep = 0; sweep < kSweeps; ++sweep) {
        for (Index j = count - 1; j >= 0; --j) {
            double residual = target[j];
            for (Index k = std::max(j - band, 1 - count); k <= std::min(j + band, count - 1); ++k) {
                residual -= gram[std::abs(j - k)] * half[std::abs(k)];
            }
            const double mirror = j > 0 && 2 * j <= band ? gram[2 * j] : 0;
            half[j] = std::max(0.0, half[j] + residual / (gram[0] + mirror));
        }
    }
    normalise(half);
    limitVariance(half, (varianceOf(kernel) - varianceOf(resampling)) / (grid.factor * grid.factor));

    Fir coarse{{half.rbegin(), half.rend()}, 1 - count};
    coarse.taps.insert(coarse.taps.end(), half.begin() + 1, half.end());
    return trimTails(std::move(coarse), 0);
}

/// The transpose of decimating, whose kernel starts at `first`.
Interpolation interpolationOn(Grid grid, Index first) {
    const Fir weights = binomial(grid.degree, grid.factor);
    const auto inputs = static_cast<int>(roundUp(weights.size(), grid.factor) / grid.factor);
    Interpolation interpolation{grid.factor, inputs, -first, {}};
    for (Index phase = 0; phase < grid.factor; ++phase) {
        for (Index k = inputs - 1; k >= 0; --k) {
            const Index t = phase + k * grid.factor;
            interpolation.weights.push_back(t < weights.size() ? grid.factor * weights.taps[t] : 0);
        }
    }
    return interpolation;
}

}  // namespace

int usableFactor(int limit) {
    int factor = std::min(limit, kMaxGridFactor);
    while (factor > kMaxStride && stridesOf(factor).empty()) --factor;
    return factor;
}

CoarseGrid fitCoarseGrid(const Fir& kernel, double sigma, Grid grid) {
    // w(n, a b) is w(n, a) followed by w(n, b) on every a-th sample.
    CoarseGrid stages;
    Index first = 0;
    Index spacing = 1;
    for (const int stride : stridesOf(grid.factor)) {
        stages.firs.push_back(binomial(grid.degree, stride));
        stages.firs.back().stride = stride;
        first += spacing * stages.firs.back().first;
        spacing *= stride;
    }
    stages.firs.push_back(fitCoarseTaps(kernel, sigma, grid));
    stages.interpolation = interpolationOn(grid, first);
    return stages;
}

}  // namespace extb
