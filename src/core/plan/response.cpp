#include "core/plan/response.hpp"

#include <cmath>
#include <numeric>
#include <stdexcept>

namespace extb {
namespace {

void addScaled(const std::vector<double>& taps, double factor, double* to) {
    for (std::size_t t = 0; t < taps.size(); ++t) to[t] += factor * taps[t];
}

/// The one plain FIR that does what `first` and then `next` do. `first` is a plain one.
Fir followedBy(const Fir& first, const Fir& next) {
    const Span input = first.inputFor(next.inputFor({0, 1}));
    Fir both{std::vector<double>(static_cast<std::size_t>(input.size())), input.begin,
             first.stride * next.stride};
    for (Index t = 0; t < next.size(); ++t) {
        addScaled(first.taps, next.taps[t], &both.taps[next.offsetOf(t) * first.stride]);
    }
    return both;
}

Fir kernelOf(const KnotsAndRim& parts) {
    const Fir drawn = followedBy(followedBy({{1.0}}, parts.knots), parts.lines);
    const Span input = parts.inputFor({0, 1});
    Fir sum{std::vector<double>(static_cast<std::size_t>(input.size())), input.begin};
    addScaled(drawn.taps, parts.adding.weights[0], &sum.taps[drawn.first - sum.first]);
    const Fir& rim = parts.rim;
    for (Index t = 0; t < rim.size(); ++t) {
        sum.taps[rim.first - sum.first + rim.offsetOf(t)] += parts.adding.weights[1] * rim.taps[t];
    }
    return sum;
}

void forEachPhaseOf(const CoarseGrid& grid, const std::function<void(Index, const Fir&)>& use) {
    Fir toCoarse{{1.0}};
    for (const Fir& fir : grid.firs) toCoarse = followedBy(toCoarse, fir);

    const Interpolation& interpolation = grid.interpolation;
    const Span group = interpolation.outputsOf({0, 1});
    const Span input = grid.inputFor(group);
    Fir kernel;
    const double* weight = interpolation.weights.data();
    for (Index position = group.begin; position < group.end; ++position) {
        kernel.taps.assign(static_cast<std::size_t>(input.size()), 0);
        kernel.first = input.begin - position;
        for (Index k = 0; k < interpolation.inputs; ++k) {
            addScaled(toCoarse.taps, *weight++, &kernel.taps[k * interpolation.factor]);
        }
        use(position, kernel);
    }
}

Span offsetsOf(const Fir& kernel) {
    return {kernel.first, kernel.first + kernel.size()};
}

double magnitudeOver(const Fir& kernel, Span offsets) {
    offsets = offsets.clippedTo(offsetsOf(kernel));
    if (offsets.empty()) return 0;
    const auto first = kernel.taps.begin() + (offsets.begin - kernel.first);
    return std::transform_reduce(first, first + offsets.size(), 0.0, std::plus<>(),
                                 [](double tap) { return std::abs(tap); });
}

/// The sum of the absolute differences at `offsets`.
double distance(const Fir& a, const Fir& b, Span offsets) {
    const Span both = offsets.clippedTo(offsetsOf(a)).clippedTo(offsetsOf(b));
    const auto first = a.taps.begin() + (both.begin - a.first);
    double sum =
        std::transform_reduce(first, first + both.size(), b.taps.begin() + (both.begin - b.first), 0.0,
                              std::plus<>(), [](double p, double q) { return std::abs(p - q); });
    for (const Span outside : {Span{offsets.begin, both.begin}, Span{both.end, offsets.end}}) {
        sum += magnitudeOver(a, outside) + magnitudeOver(b, outside);
    }
    return sum;
}

}  // namespace

void forEachPhase(const AxisRecipe& recipe, const std::function<void(Index, const Fir&)>& use) {
    match(
        recipe.form, [&](const Fir& fir) { use(0, fir); },
        [&](const CoarseGrid& grid) { forEachPhaseOf(grid, use); },
        [&](const KnotsAndRim& parts) { use(0, kernelOf(parts)); },
        [](const Chain& /*chain*/) { throw std::logic_error("a chain does not keep its boxes' weights"); });
}

double worstError(const AxisRecipe& recipe, const Fir& reference) {
    const Index length = recipe.axis.length;
    // The worst image is white where the kernel is too heavy and black elsewhere: half the distance. With
    // renormalisation that doubles, and the division by the least weight inside the image magnifies it.
    const bool renormalizes = recipe.axis.border == Border::Renormalize;
    const double scale = renormalizes ? 1 / std::min(magnitudeOver(reference, {0, length}),
                                                     magnitudeOver(reference, {1 - length, 1}))
                                      : 0.5;
    double worst = 0;
    forEachPhase(recipe, [&](Index /*position*/, const Fir& kernel) {
        const Span all = hull(offsetsOf(kernel), offsetsOf(reference));
        worst = std::max(
            worst, distance(kernel, reference, renormalizes ? all.clippedTo({1 - length, length}) : all));
    });
    return worst * scale;
}

EdgeGains edgeGains(const AxisRecipe& recipe) {
    const Index length = recipe.axis.length;
    const Index period = recipe.period();
    const Index count = std::min(length, recipe.reach() + 1);
    EdgeGains gains{std::vector<double>(static_cast<std::size_t>(count)),
                    std::vector<double>(static_cast<std::size_t>(count))};
    std::vector<double> before;
    forEachPhase(recipe, [&](Index position, const Fir& kernel) {
        before.assign(kernel.taps.size() + 1, 0);
        std::partial_sum(kernel.taps.begin(), kernel.taps.end(), before.begin() + 1);
        const auto gainAt = [&](Index i) {
            const auto upTo = [&](Index pixel) {
                return before[std::clamp<Index>(pixel - i - kernel.first, 0, kernel.size())];
            };
            return 1 / (upTo(length) - upTo(0));
        };
        for (Index i = floorModulo(position, period); i < count; i += period) gains.head[i] = gainAt(i);
        for (Index i = floorModulo(length - 1 - position, period); i < count; i += period) {
            gains.tail[i] = gainAt(length - 1 - i);
        }
    });
    return gains;
}

}  // namespace extb
