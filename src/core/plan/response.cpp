#include "core/plan/response.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "core/plan/fold.hpp"

namespace extb {
namespace {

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

/// Summed differences between two kernels.
struct Difference {
    double magnitude = 0;
    double net = 0;

    /// On the worst image, which is white where one kernel is the heavier and black elsewhere.
    double worst() const { return (magnitude + std::abs(net)) / 2; }
};

Difference differenceOf(const Fir& a, const Fir& b, bool sumsMayDiffer) {
    const Span both = a.offsets().clippedTo(b.offsets());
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
    const Span all = hull(kernel.offsets(), reference.offsets()).clippedTo({1 - length, length});
    const auto tapsOver = [all](const Fir& fir) {
        std::vector<double> taps(static_cast<std::size_t>(all.size()));
        const Span part = fir.offsets().clippedTo(all);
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

double worstError(const AxisRecipe& recipe, const Fir& reference) {
    const Axis& axis = recipe.axis;
    Fir target = foldKernel(reference, axis);
    const bool folds = foldedSize(target.size() + 2, axis) <= target.size();
    if (folds) target = foldTaps(target, axis, target.offsets());  // a period's two ends become one tap
    const auto errorOf = [&](const Fir& kernel) {
        if (axis.border == Border::Renormalize) return renormalizedError(kernel, target, axis.length);
        if (!folds) return differenceOf(kernel, target, false).worst();
        // Folding drops the taps that read zeros, and keepWithinOne may have lightened one.
        return differenceOf(foldTaps(kernel, axis, target.offsets()), target, true).worst();
    };
    double worst = 0;
    forEachPhase(recipe,
                 [&](Index /*position*/, const Fir& kernel) { worst = std::max(worst, errorOf(kernel)); });
    return worst;
}

}  // namespace extb
