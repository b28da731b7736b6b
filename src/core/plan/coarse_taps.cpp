#include "core/plan/coarse_grid.hpp"

#include <cmath>
#include <numeric>

#include "core/plan/boxes.hpp"
#include "core/plan/fold.hpp"
#include "core/plan/gaussian.hpp"

namespace extb {
namespace {

/// Taps from the middle outwards. The other half is their mirror image, negated for an odd derivative.
using Half = std::vector<double>;

/// The sum of a's taps times b's, with b moved by `offset`.
double overlap(const Fir& a, const Fir& b, Index offset) {
    const Index first = b.first + offset;
    const Span both = Span{a.first, a.first + a.size()}.clippedTo({first, first + b.size()});
    if (both.empty()) return 0;
    const auto taps = a.taps.begin() + (both.begin - a.first);
    return std::transform_reduce(taps, taps + both.size(), b.taps.begin() + (both.begin - first), 0.0);
}

/// In coarse samples: the taps fade to zero over the last one before it.
double cutOf(Index radius, Grid grid) {
    return (static_cast<double>(radius) + 0.5) / grid.factor + 0.5;
}

/// The bell with the variance that decimating and interpolating leave over, cut where the kernel is, at any
/// scale.
double guessAt(double offset, Index radius, Bell bell, Grid grid) {
    const double m = grid.factor;
    const double variance = std::max(bell.sigma * bell.sigma - grid.degree * (m * m - 1) / 6, m * m / 16);
    const double sigmas = offset * m / std::sqrt(variance);
    return std::exp(-0.5 * sigmas * sigmas) * std::clamp(cutOf(radius, grid) - std::abs(offset), 0.0, 1.0) *
           hermite(bell.order, sigmas);
}

Half guess(Index radius, Bell bell, Grid grid) {
    Half taps(static_cast<std::size_t>(std::ceil(cutOf(radius, grid))));
    for (std::size_t j = 0; j < taps.size(); ++j) {
        taps[j] = guessAt(static_cast<double>(j), radius, bell, grid);
    }
    return taps;
}

/// All the bell's copies a period apart, seen through a window whose own copies add up to 1.
Half guessOnPeriod(Index radius, Bell bell, Grid grid, Index period) {
    constexpr double kEdgeSigma =
        0.6;  // in coarse samples: a sharper edge would alias, and a softer one reach further
    const double coarsePeriod = static_cast<double>(period) / grid.factor;
    const auto copies = static_cast<Index>(cutOf(radius, grid) / coarsePeriod) + 2;
    Half taps(static_cast<std::size_t>(coarsePeriod / 2 + 4 * kEdgeSigma) + 1);
    for (std::size_t j = 0; j < taps.size(); ++j) {
        const auto offset = static_cast<double>(j);
        for (Index k = -copies; k <= copies; ++k) {
            taps[j] += guessAt(offset + static_cast<double>(k) * coarsePeriod, radius, bell, grid);
        }
        taps[j] *= std::erfc((offset - coarsePeriod / 2) / (kEdgeSigma * std::sqrt(2.0)));
    }
    return taps;
}

/// One tap takes the place of all those that read nothing but border.
Half guessOnLength(Index radius, Bell bell, Grid grid, Index length) {
    Half taps = guess(radius, bell, grid);
    const auto last = static_cast<std::size_t>(length / grid.factor + 1 + grid.degree);
    for (; taps.size() > last + 1; taps.pop_back()) taps[last] += taps.back();
    return taps;
}

double sumOfEven(const Half& half) {
    return 2 * std::accumulate(half.begin(), half.end(), 0.0) - half.front();
}

void normalise(Half& half) {
    const double sum = sumOfEven(half);
    for (double& tap : half) tap /= sum;
}

/// Each coarse tap stands for one copy of the resampling kernel, and their sum is to be the kernel.
class LeastSquares {
public:
    LeastSquares(const Fir& kernel, const Fir& resampling, Grid grid, Index count)
        : overlapping_(2 * grid.degree - 1),
          isOdd_(kernel.isOdd),
          target_(count),
          gram_(count * (2 * overlapping_ + 1)) {
        for (Index j = 0; j < count; ++j) target_[j] = overlap(kernel, resampling, j * grid.factor);
        for (Index d = 0; d <= overlapping_; ++d) {
            const double shared = overlap(resampling, resampling, d * grid.factor);
            for (Index j = 0; j < count; ++j) rowOf(j)[j - d] = rowOf(j)[j + d] = shared;
        }
        // A tap stands for its mirror image too.
        for (Index j = 0; j < count; ++j) {
            for (Index k = 1; j + k <= overlapping_; ++k) {
                rowOf(j)[k] += isOdd_ ? -rowOf(j)[-k] : rowOf(j)[-k];
            }
        }
    }

    /// The factor that brings `half` closest.
    double bestScale(const Half& half) const {
        double wanted = 0;
        double given = 0;
        for (Index j = 0; j < static_cast<Index>(half.size()); ++j) {
            const double weight = (j == 0 ? 1 : 2) * half[j];
            wanted += weight * target_[j];
            given += weight * (target_[j] - residual(half, j));
        }
        return wanted / given;
    }

    /// By Gauss-Seidel, with no tap below `least`. It stops early on purpose: the smooth part of the kernel
    /// is fitted first, and later sweeps would only add ripples that chase its cut.
    void improve(Half& half, double least) const {
        constexpr int kSweeps = 8;
        for (int sweep = 0; sweep < kSweeps; ++sweep) {
            for (Index j = static_cast<Index>(half.size()) - 1; j >= (isOdd_ ? 1 : 0); --j) {
                half[j] = std::max(least, half[j] + residual(half, j) * (1 / rowOf(j)[j]));
            }
        }
    }

private:
    /// How much tap `j`'s copy overlaps that of each tap near it.
    const double* rowOf(Index j) const { return &gram_[(2 * j + 1) * overlapping_]; }
    double* rowOf(Index j) { return &gram_[(2 * j + 1) * overlapping_]; }

    double residual(const Half& half, Index j) const {
        const Span near =
            Span{j - overlapping_, j + overlapping_ + 1}.clippedTo({0, static_cast<Index>(half.size())});
        return target_[j] - std::transform_reduce(half.begin() + near.begin, half.begin() + near.end,
                                                  rowOf(j) + near.begin, 0.0);
    }

    Index overlapping_;  ///< copies further apart do not overlap
    bool isOdd_;
    std::vector<double> target_;
    std::vector<double> gram_;
};

/// A coarse grid cannot end as sharply as a cut kernel does, so the fit is a little too wide. On smooth
/// pictures that is the largest error. This lightens the outermost taps until half of the extra variance is
/// gone; to remove all of it would raise the worst error.
void limitVariance(Half& half, double variance) {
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

Fir mirrored(const Half& half, bool isOdd) {
    Fir fir{std::vector<double>(2 * half.size() - 1), 1 - static_cast<Index>(half.size())};
    std::copy(half.begin(), half.end(), fir.taps.begin() - fir.first);
    std::transform(half.rbegin(), half.rend(), fir.taps.begin(),
                   [=](double tap) { return isOdd ? -tap : tap; });
    fir.isOdd = isOdd;
    return fir;
}

}  // namespace

Fir foldedCoarseTaps(Index radius, double sigma, Grid grid, const Axis& axis) {
    Half half = axis.period() > 0 ? guessOnPeriod(radius, {sigma}, grid, axis.period())
                                  : guessOnLength(radius, {sigma}, grid, axis.length);
    normalise(half);
    return mirrored(half, false);
}

Fir fitCoarseTaps(const Fir& kernel, Bell bell, Grid grid) {
    Half half = guess(-kernel.first, bell, grid);
    const Fir resampling = kernelOfBoxes(boxesForStep(grid.factor, 2 * grid.degree));
    const LeastSquares fit(kernel, resampling, grid, static_cast<Index>(half.size()));
    if (bell.order == 0) {
        normalise(half);
        fit.improve(half, 0);
        normalise(half);
        limitVariance(half, (varianceOf(kernel) - varianceOf(resampling)) / (grid.factor * grid.factor));
        return trimTails(mirrored(half, false), 0);
    }

    const double scale = fit.bestScale(half);
    for (double& tap : half) tap *= scale;
    fit.improve(half, -HUGE_VAL);
    if (!kernel.isOdd) {
        // With the kernel's own sum, the error follows the range of the values and not their size.
        Half hump = guess(-kernel.first, {bell.sigma}, grid);
        normalise(hump);
        const double missing = std::accumulate(kernel.taps.begin(), kernel.taps.end(), 0.0) - sumOfEven(half);
        for (std::size_t j = 0; j < half.size(); ++j) half[j] += missing * hump[j];
    }
    return mirrored(half, kernel.isOdd);
}

}  // namespace extb
