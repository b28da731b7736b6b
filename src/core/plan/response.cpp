#include "core/plan/response.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include "core/base/limits.hpp"
#include "core/plan/fold.hpp"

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
        addScaled(first.taps, next.taps[t], &both.taps[t * first.stride]);
    }
    return both;
}

/// The weights of a rim's samples, from the cut inwards.
std::vector<double> rimOf(const BlockMoments& form) {
    std::vector<double> weights(static_cast<std::size_t>(form.size + form.sharedRight()));
    std::vector<double> inSum(weights.size());
    inSum.front() = 1;
    for (int q = 1; q < form.order; ++q) {
        std::partial_sum(inSum.begin(), inSum.end(), inSum.begin());
        for (double& weight : inSum) weight *= form.rim.front();
        addScaled(inSum, form.rim[q], weights.data());
    }
    return weights;
}

/// For each moment, the weights of a block's samples.
std::vector<std::vector<double>> momentsOf(const BlockMoments& form) {
    std::vector<std::vector<double>> moments(static_cast<std::size_t>(form.order), {0.0});
    moments[0][0] = 1;
    for (std::size_t i = 0; i < form.toMoments.size(); ++i) {
        std::vector<double>& weights = moments[i % form.order];
        weights.push_back(form.toMoments[i]);
        weights.front() -= form.toMoments[i];
    }
    return moments;
}

void forEachPhaseOf(const BlockMoments& form, const std::function<void(Index, const Fir&)>& use) {
    const std::vector<double> rim = rimOf(form);
    const std::vector<std::vector<double>> inMoments = momentsOf(form);
    const Index order = form.order;
    Fir kernel{std::vector<double>(static_cast<std::size_t>(2 * form.radius + 1)), -form.radius};
    std::vector<double> ofMoments(static_cast<std::size_t>(form.blocks() * order));
    for (Index phase = 0; phase < form.size; ++phase) {
        const Index left = form.sharedLeft() + form.size - 1 - phase;
        const Index right = form.sharedRight() + phase;
        std::copy_n(rim.begin(), left, kernel.taps.begin());
        std::copy_n(rim.begin(), right, kernel.taps.rbegin());
        double sum =
            std::reduce(rim.begin(), rim.begin() + left) + std::reduce(rim.begin(), rim.begin() + right);
        for (Index i = 0; i < form.blocks() * order; ++i) {
            const double* shares = &form.toCurve[i * order];
            ofMoments[i] =
                std::inner_product(shares + 1, shares + order, &form.curve[phase * (order - 1)], *shares);
            sum += i % order == 0 ? ofMoments[i] : 0;
        }
        ofMoments[form.blocks() / 2 * order] += 1 - sum;  // the mean that differences are taken from
        for (Index block = 0; block < form.blocks(); ++block) {
            double* taps = &kernel.taps[left + block * form.size];
            std::fill_n(taps, form.size, 0);
            for (Index q = 0; q < order; ++q) addScaled(inMoments[q], ofMoments[block * order + q], taps);
        }
        use(phase, kernel);
    }
}

/// Sets `sum` to copies of `taps`, `spacing` apart, by their `weights`. `taps` has zeros wherever a copy has
/// ended.
template <int Count>
void addCopies(const double* taps, Index spacing, const double* weightList, std::vector<double>& sum) {
    std::array<double, Count> weights{};
    std::copy_n(weightList, Count, weights.begin());
    for (Index t = 0; t < static_cast<Index>(sum.size()); ++t) {
        double value = 0;
        for (Index k = 0; k < Count; ++k) value += weights[k] * taps[t - k * spacing];
        sum[t] = value;
    }
}

void forEachPhaseOf(const CoarseGrid& grid, const std::function<void(Index, const Fir&)>& use) {
    constexpr std::array kAddCopies{&addCopies<1>, &addCopies<2>, &addCopies<3>,
                                    &addCopies<4>, &addCopies<5>, &addCopies<6>};
    static_assert(kAddCopies.size() == kMaxBlendInputs);
    const Interpolation& blend = grid.interpolation;
    const Index margin = Index{blend.inputs - 1} * blend.factor;
    std::vector<double> padded = coarseKernel(grid).taps;
    padded.insert(padded.begin(), margin, 0);
    padded.insert(padded.end(), margin, 0);

    const Span group = blend.outputsOf({0, 1});
    const Span input = grid.inputFor(group);
    Fir kernel{std::vector<double>(static_cast<std::size_t>(input.size()))};
    for (Index position = group.begin; position < group.end; ++position) {
        kernel.first = input.begin - position;
        kAddCopies[blend.inputs - 1](&padded[margin], blend.factor,
                                     &blend.weights[(position - group.begin) * blend.inputs], kernel.taps);
        use(position, kernel);
    }
}

/// In several partial sums, which the compiler may keep in vectors.
template <class Term>
double sumOver(Span span, const Term& term) {
    std::array<double, 8> sums{};
    Index i = span.begin;
    for (; i + 8 <= span.end; i += 8) {
        for (Index k = 0; k < 8; ++k) sums[k] += term(i + k);
    }
    for (; i < span.end; ++i) sums[0] += term(i);
    return std::reduce(sums.begin(), sums.end());
}

Span offsetsOf(const Fir& kernel) {
    return {kernel.first, kernel.first + kernel.size()};
}

/// Summed differences between two kernels.
struct Difference {
    double magnitude = 0;
    double net = 0;

    /// On the worst image, which is white where one kernel is the heavier and black elsewhere.
    double worst() const { return (magnitude + std::abs(net)) / 2; }
};

Difference differenceOf(const Fir& a, const Fir& b, bool sumsMayDiffer) {
    const Span both = offsetsOf(a).clippedTo(offsetsOf(b));
    const double* p = &a.taps[both.begin - a.first];
    const double* q = &b.taps[both.begin - b.first];
    Difference difference{sumOver({0, both.size()}, [p, q](Index t) { return std::abs(p[t] - q[t]); })};
    for (const Fir* fir : {&a, &b}) {
        for (const Span alone :
             {Span{0, both.begin - fir->first}, Span{both.end - fir->first, fir->size()}}) {
            difference.magnitude += sumOver(alone, [fir](Index t) { return std::abs(fir->taps[t]); });
        }
    }
    if (sumsMayDiffer) {
        difference.net =
            std::reduce(a.taps.begin(), a.taps.end()) - std::reduce(b.taps.begin(), b.taps.end());
    }
    return difference;
}

/// Of a kernel and a reference that are each divided by their weight inside an image of `length`, wherever in
/// it they stand. The worst difference of the taps inside, over the reference's weight there, bounds it.
double renormalizedError(const Fir& kernel, const Fir& reference, Index length) {
    const Span all = hull(offsetsOf(kernel), offsetsOf(reference)).clippedTo({1 - length, length});
    const auto tapsOver = [all](const Fir& fir) {
        std::vector<double> taps(static_cast<std::size_t>(all.size()));
        const Span part = offsetsOf(fir).clippedTo(all);
        std::copy_n(&fir.taps[part.begin - fir.first], part.size(), &taps[part.begin - all.begin]);
        return taps;
    };
    const std::vector<double> ours = tapsOver(kernel);
    const std::vector<double> theirs = tapsOver(reference);
    Difference inside;
    double weight = 0;
    const auto count = [&](Index t, double sign) {
        inside = {inside.magnitude + sign * std::abs(ours[t] - theirs[t]),
                  inside.net + sign * (ours[t] - theirs[t])};
        weight += sign * theirs[t];
    };
    for (Index t = -all.begin; t < all.size(); ++t) count(t, 1);
    double worst = inside.worst() / weight;
    // From the image's first pixel to its last, taps come in on the left and leave on the right.
    length = std::min(length, all.size());
    for (Index i = 1; i < length; ++i) {
        if (i <= -all.begin) count(-i - all.begin, 1);
        if (length - i < all.end) count(length - i - all.begin, -1);
        if (inside.worst() > worst * weight) worst = inside.worst() / weight;
    }
    return worst;
}

}  // namespace

Fir coarseKernel(const CoarseGrid& grid) {
    Fir kernel{{1.0}};
    for (const Fir& fir : grid.firs) kernel = followedBy(kernel, fir);
    return kernel;
}

void forEachPhase(const AxisRecipe& recipe, const std::function<void(Index, const Fir&)>& use) {
    match(
        recipe.form, [&](const Fir& fir) { use(0, fir); },
        [&](const CoarseGrid& grid) { forEachPhaseOf(grid, use); },
        [&](const BlockMoments& form) { forEachPhaseOf(form, use); },
        [](const Chain& /*chain*/) { throw std::logic_error("a chain does not keep its boxes' weights"); });
}

double worstError(const AxisRecipe& recipe, const Fir& reference) {
    const Axis& axis = recipe.axis;
    Fir target = foldKernel(reference, axis);
    const bool folds = foldedSize(target.size() + 2, axis) <= target.size();
    if (folds) target = foldTaps(target, axis, offsetsOf(target));  // a period's two ends become one tap
    const auto errorOf = [&](const Fir& kernel) {
        if (axis.border == Border::Renormalize) return renormalizedError(kernel, target, axis.length);
        if (!folds) return differenceOf(kernel, target, false).worst();
        // Folding drops the taps that read zeros.
        return differenceOf(foldTaps(kernel, axis, offsetsOf(target)), target, axis.padsWithConstant())
            .worst();
    };
    double worst = 0;
    forEachPhase(recipe,
                 [&](Index /*position*/, const Fir& kernel) { worst = std::max(worst, errorOf(kernel)); });
    return worst;
}

}  // namespace extb
