#include "core/plan/moment_fit.hpp"

#include <array>
#include <numeric>

#include "core/plan/rim_fit.hpp"

namespace extb {
namespace {

/// One polynomial's share. Only derivatives of its parity, and of its degree or more, have a part in it.
double shareOf(const double* fromDerivatives, int terms, int degree, const double* derivatives) {
    double share = 0;
    for (int a = degree; a < terms; a += 2) share += fromDerivatives[a] * derivatives[a];
    return share;
}

/// The shares in one block's taps of the products of a polynomial over its samples and one over a group's
/// outputs. The products are orthonormal too, so these are the least-squares fit.
Values sharesOfBlock(const Values& fromDerivatives, int count, const Values& derivatives) {
    const int terms = static_cast<int>(fromDerivatives.size()) / count;
    const auto weightsOf = [&](Index degree) { return &fromDerivatives[degree * terms]; };
    Values shares(static_cast<std::size_t>(count) * count);
    Values ofOutputs(terms);
    for (int q = 0; q < count; ++q) {
        for (int a = q; a < terms; ++a) ofOutputs[a] = shareOf(weightsOf(q), terms, q, &derivatives[a]);
        // A later output sees the block at a smaller offset.
        for (int r = q; r < count; ++r) {
            const double share = shareOf(weightsOf(r), terms, r, ofOutputs.data());
            shares[q * count + r] = r % 2 == 0 ? share : -share;
            shares[r * count + q] = q % 2 == 0 ? share : -share;
        }
    }
    return shares;
}

/// How often a lone sample is rounded, each time by the size of the sum that holds it, in the order of
/// kernels/block_terms.hpp. This is for a block's last sample in a group's first output, where the
/// polynomials are the largest and the tap is the lightest.
double roundingsOfLoneSample(const double* toCurve, const Polynomials& basis, int order) {
    constexpr int kOfProduct = 2;  // and of its weight
    double roundings = 0;
    std::array<double, kMaxMoments> ofMoments{};
    for (int r = 0; r < order; ++r) {
        double term = 0;
        for (int q = order - 1; q >= 0; --q) {
            const double product =
                toCurve[q * order + r] * basis.values(q)[basis.points() - 1] * basis.values(r)[0];
            ofMoments[q] += product;
            term += product;
            roundings += kOfProduct * std::abs(product) + std::abs(term);
        }
        const int additions = r / 2 + 4;
        roundings += (kOfProduct + additions) * std::abs(term);
    }
    for (const double part : ofMoments) roundings += kOfProduct * std::abs(part);
    return roundings;
}

/// Returns the `toCurve` of an odd or even part, for moments that are the means of the samples times `basis`.
/// It adds its errors to the fit's.
Values fitBlocks(const BlockSeries& series, bool isOdd, const Polynomials& basis, double rounding,
                 MomentFit& fit) {
    const BlockMoments& form = fit.form;
    const int order = form.order;
    const Values fromDerivatives = basis.fromDerivatives(series.terms, series.step);
    Values toCurve;
    toCurve.reserve(series.blocks.size() * order * order);
    FitErrors errors;
    double tapRounding = 0;
    for (const BlockSeries::Block& block : series.blocks) {
        const Values shares = sharesOfBlock(fromDerivatives, basis.count(), block.derivatives);
        const double copies = toCurve.empty() && form.blocks() % 2 != 0 ? 1 : 2;
        errors.summed += copies * block.misfit.summed;
        fit.cancelled += copies * block.cancelled;
        double leftOut = 0;
        for (int q = 0; q < basis.count(); ++q) {
            for (int r = 0; r < basis.count(); ++r) {
                const double share = shares[q * basis.count() + r];
                // An odd kernel's terms change places in the loops.
                const bool isKept = q < order && r < order && hasShare(order, q, isOdd ? r ^ 1 : r);
                if (q < order && r < order) toCurve.push_back(isKept ? share * form.size : 0);
                if (isKept) continue;
                errors.summed += std::abs(share) * basis.peak(r) * basis.meanSize(q) * (copies * form.size);
                leftOut += std::abs(share) * basis.peak(r) * basis.peak(q);
            }
        }
        const double ofRounding =
            roundingsOfLoneSample(&toCurve.back() + 1 - Index{order} * order, basis, order) * rounding /
            (form.size * block.lightest);
        tapRounding = std::max(tapRounding, ofRounding);
        errors.ofTap = std::max(errors.ofTap, leftOut / block.lightest + ofRounding + block.misfit.ofTap);
    }
    fit.ofBlocks += errors;
    fit.tapRounding += tapRounding;
    return toCurve;
}

FitErrors fitRims(const Fir& kernel, const KernelCurve& curve, const MomentFit::Terms& terms,
                  BlockMoments& form) {
    for (; form.rimOrder > 0 && form.rimOrder <= terms.mostRimOrder; ++form.rimOrder) {
        FitErrors errors = curve.fitRim(form, Side::Right, terms.rounding, form.rim);
        if (form.isAsymmetric) {
            const FitErrors left = curve.fitRim(form, Side::Left, terms.rounding, form.leftRim);
            errors = {errors.summed + left.summed, std::max(errors.ofTap, left.ofTap)};
        }
        if (errors.isWithin(terms.ofRims)) return errors;
    }
    form.rimOrder = 0;
    form.rim = {{kernel.taps.rbegin(), kernel.taps.rbegin() + form.rimLength()}};
    if (form.isAsymmetric) {
        form.leftRim = {{kernel.taps.begin(), kernel.taps.begin() + form.rimLength(Side::Left)}};
    }
    return {};
}

/// No sum may overflow, and fixed work rounds one least if it is as large as may be.
void scaleSums(const Polynomials& basis, BlockMoments& form) {
    const int order = form.order;
    // Moment 0 is the mean. Any other has weights that add up to 0, so it reaches at most the range times
    // half of their magnitudes' sum. That leaves room to add two of them.
    std::array<double, kMaxMoments> ofMoments{1};
    for (int q = 1; q < order; ++q) ofMoments[q] = kHeadroom / basis.meanSize(q);
    // Term 0 is the blocks' share of the mean output, and needs no scale.
    Values termSizes(static_cast<std::size_t>(order), 1e-9);  // a flat kernel would divide by 0
    for (Values* part : {&form.toCurve, &form.oddToCurve}) {
        for (std::size_t i = 0; i < part->size(); ++i) {
            const std::size_t q = i / order % order;
            (*part)[i] /= ofMoments[q];
            // Two blocks have this weight. It must also stay below a half, as it may be doubled.
            termSizes[i % order] += (q == 0 ? 2 : 1) * std::abs((*part)[i]) / kHeadroom;
        }
    }
    termSizes[0] = 1;
    for (Values* part : {&form.toCurve, &form.oddToCurve}) {
        for (std::size_t i = 0; i < part->size(); ++i) (*part)[i] /= termSizes[i % order];
    }
    form.toMoments.reserve(static_cast<std::size_t>(form.size) / 2 * order);
    form.curve.reserve(form.toMoments.capacity());
    for (int i = form.size / 2; i < form.size; ++i) {
        for (int q = 0; q < order; ++q) {
            form.toMoments.push_back(basis.values(q)[i] * ofMoments[q] / form.size);
            form.curve.push_back(basis.values(q)[i] * termSizes[q]);
        }
    }
}

}  // namespace

MomentFit fitMoments(const Fir& kernel, const KernelCurve& curve, const BlockMoments& form,
                     const MomentFit::Terms& terms) {
    MomentFit fit{form};
    if (!kernel.isBlur()) {
        fit.form.sum = kernel.isOdd ? 0 : std::reduce(kernel.taps.begin(), kernel.taps.end());
    }
    fit.ofRims = fitRims(kernel, curve, terms, fit.form);
    const BlockSeries series = curve.expand(form, form.isOdd);
    const Polynomials basis(form.size, form.order + series.leftOut);
    fit.form.toCurve = fitBlocks(series, form.isOdd, basis, terms.rounding, fit);
    if (form.isAsymmetric) {
        fit.form.oddToCurve = fitBlocks(curve.expand(form, true), true, basis, terms.rounding, fit);
    }
    fit.ofMiddle = series.blocks.front().lightest * form.size;
    scaleSums(basis, fit.form);
    return fit;
}

}  // namespace extb
