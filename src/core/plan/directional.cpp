// No error is computed here, as that would take a two-dimensional kernel. The constants keep the promise with
// the margins that test/opencv/directional_test.cpp measures.
#include "core/plan/directional.hpp"

#include <cmath>

#include "core/base/depths.hpp"
#include "core/plan/coarse_grid.hpp"
#include "core/plan/fold.hpp"
#include "core/plan/forms/rules.hpp"

namespace extb {
namespace {

/// Resampling with this many boxes leaves a kernel the same centre and variance at every position.
constexpr int kGridDegree = 4;
constexpr double kSigmaOverFactor = 1.7;  ///< less would alias more; more would take longer
constexpr double kSigmasToCut = 3.6;      ///< the tails beyond weigh 3e-4, or 0.08 of an 8-bit level
/// Along rows a grid needs transposes, which a factor of 2 does not repay.
constexpr int kLeastHorizontalFactor = 3;
/// Fixed work may round by this many levels, which leaves the rest of one to the kernel's own error.
constexpr double kMostFixedRounding = 0.4;

int factorFor(double sigma) {
    return usableFactor(std::max(static_cast<int>(sigma / kSigmaOverFactor), 1));
}

/// Decimating and interpolating each blur by w(n, factor), whose variance is n (factor^2 - 1) / 12.
double varianceOfGrid(int factor) {
    return kGridDegree * (factor * factor - 1) / 6.0;
}

/// Five taps with this variance v = 2 inner + 8 outer, and a Gaussian's fourth moment 3 v^2 = 2 inner + 32
/// outer. Below v = 1/3 the outer ones would be negative, and are left out.
Fir shortKernel(double variance) {
    const double outer = std::max(3 * variance * variance - variance, 0.0) / 24;
    const double inner = variance / 2 - 4 * outer;
    return trimTails({{outer, inner, 1 - 2 * (inner + outer), inner, outer}, -2}, 1e-12);
}

/// Sampling and cutting change a Gaussian's variance, so Newton's method finds the one whose taps have this.
Fir kernelOfVariance(double variance) {
    constexpr double kLeastSampled = 0.6;
    if (variance < kLeastSampled) return shortKernel(variance);
    const Index radius = std::lround(kSigmasToCut * std::sqrt(variance));
    Fir kernel{std::vector<double>(2 * radius + 1), -radius};
    double decay = 0.5 / variance;
    constexpr int kNewtonSteps = 3;
    for (int step = 0; step < kNewtonSteps; ++step) {
        double sum = 0;
        double second = 0;
        double fourth = 0;
        for (Index t = -radius; t <= radius; ++t) {
            const auto square = static_cast<double>(t * t);
            const double tap = kernel.taps[t + radius] = std::exp(-decay * square);
            sum += tap;
            second += tap * square;
            fourth += tap * square * square;
        }
        for (double& tap : kernel.taps) tap /= sum;
        decay += std::log(second / sum / variance) / (fourth / second - second / sum);
    }
    return kernel;
}

AxisForm onGrid(Fir coarseTaps, int factor) {
    if (factor == 1) return coarseTaps;
    return gridAround(std::move(coarseTaps), {kGridDegree, factor});
}

AxisForm formOfVariance(double variance, int leastFactor) {
    int factor = factorFor(std::sqrt(variance));
    if (factor < leastFactor) factor = 1;
    return onGrid(kernelOfVariance((variance - varianceOfGrid(factor)) / (factor * factor)), factor);
}

template <class Use>
void forEachAxis(DirectionalRecipe& recipe, const Use& use) {
    use(recipe.y);
    for (SlantedBlur& blur : recipe.slanted) use(blur.steps);
    use(recipe.x);
}

WorkType workFor(DirectionalRecipe& recipe, Depth depth, Border border) {
    if (depth == Depth::F64) return WorkType::Double;
    if (depth != Depth::U8 || border == Border::Renormalize) return WorkType::Float;
    double rounding = 0;
    forEachAxis(recipe,
                [&](const AxisRecipe& axis) { rounding += roundingOf(axis, WorkType::Fixed).onAnyImage; });
    return 255 * rounding <= kMostFixedRounding ? WorkType::Fixed : WorkType::Float;
}

}  // namespace

DirectionalRecipe planDirectional(const Ellipse& ellipse, Depth depth, Border border, Extent wholeSize) {
    const int factor = factorFor(ellipse.sigmaOfColumn());
    const Border padding = border == Border::Renormalize ? Border::Constant : border;
    DirectionalRecipe recipe{{}, {{wholeSize.height, padding}, Fir{}}, {wholeSize.width, padding}};

    // Each stage must also write the margin that the later ones read, so the longest goes first.
    std::vector<LatticeBlur> blurs = latticeBlursOf(ellipse, {factor, varianceOfGrid(factor)});
    const auto lengthOf = [](LatticeBlur blur) {
        return std::sqrt(blur.variance) * static_cast<double>(blur.rows + std::abs(blur.columns));
    };
    std::stable_sort(blurs.begin(), blurs.end(),
                     [&](LatticeBlur a, LatticeBlur b) { return lengthOf(a) > lengthOf(b); });
    double across = 0;
    double down = 0;
    for (const LatticeBlur& blur : blurs) {
        if (blur.rows == 0) {
            across = blur.variance;
        } else if (blur.columns == 0) {
            down = blur.variance;
        } else {
            // Filled in place, as GCC 16 takes the empty optional in a temporary for uninitialised.
            SlantedBlur& slanted = recipe.slanted.emplace_back();
            slanted.columns = blur.columns;
            slanted.rows = blur.rows;
            slanted.steps.axis = endlessAxis(Border::Constant);
            slanted.steps.form = formOfVariance(blur.variance, 2);
        }
    }
    recipe.y.form = onGrid(kernelOfVariance(down), factor);
    recipe.x.form = formOfVariance(across, kLeastHorizontalFactor);

    const WorkType work = workFor(recipe, depth, border);
    recipe.formats = {{depth, depth}, work};
    forEachAxis(recipe, [&](AxisRecipe& axis) {
        roundWeights(axis, work);
        if (isReal(depth)) withRules(axis, [&](auto& rules, auto& form) { rules.keepWithinOne(form, work); });
    });
    recipe.margin = reachOf(recipe.x);
    recipe.x.axis.length = wholeSize.width + 2 * recipe.margin;
    return recipe;
}

Recipe boundsOf(const DirectionalRecipe& recipe) {
    Extent reach{recipe.margin, reachOf(recipe.y)};
    for (const SlantedBlur& blur : recipe.slanted) {
        reach.width += reachOf(blur.steps) * std::abs(blur.columns);
        reach.height += reachOf(blur.steps) * blur.rows * recipe.y.factor();
    }
    const auto reaching = [](Index radius) { return Fir{std::vector<double>(2 * radius + 1), -radius}; };
    return {recipe.formats, {recipe.columns, reaching(reach.width)}, {recipe.y.axis, reaching(reach.height)}};
}

}  // namespace extb
