#include "core/plan/moment_fit.hpp"

#include <array>
#include <numeric>

namespace extb {
namespace {

/// Beyond a fit's own. The shares fall so fast that these make up all of its error that counts.
constexpr int kPolynomialsLeftOut = 3;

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

/// Sets `toCurve` for moments that are the means of the samples times `basis`.
void fitBlocks(const BellCurve& curve, const Polynomials& basis, double rounding, MomentFit& fit) {
    BlockMoments& form = fit.form;
    const int order = form.order;
    const int taylorTerms = 3 * order / 2 + 8;  // that series closes in more slowly than the polynomials do
    const Values fromDerivatives = basis.fromDerivatives(taylorTerms, curve.step());
    form.toCurve.reserve(form.laterBlocks() * order * order);
    for (Index block = 0; block < form.laterBlocks(); ++block) {
        const Index offset = form.firstOfBlock(form.blocks() / 2 + block);
        const Values shares = sharesOfBlock(fromDerivatives, basis.count(),
                                            curve.derivatives(static_cast<double>(offset), 2 * taylorTerms));
        const double lightest = curve.lightest(offset + 1 - form.size, offset + form.size - 1);
        const double samples = offset == 0 ? form.size : 2 * form.size;
        double leftOut = 0;
        for (int q = 0; q < basis.count(); ++q) {
            for (int r = 0; r < basis.count(); ++r) {
                const double share = shares[q * basis.count() + r];
                // An odd kernel's terms change places in the loops.
                const bool isKept = q < order && r < order && hasShare(order, q, form.isOdd ? r ^ 1 : r);
                if (q < order && r < order) form.toCurve.push_back(isKept ? share * form.size : 0);
                if (isKept) continue;
                fit.ofBlocks.summed += std::abs(share) * basis.peak(r) * basis.meanSize(q) * samples;
                leftOut += std::abs(share) * basis.peak(r) * basis.peak(q);
            }
        }
        const double ofRounding = roundingsOfLoneSample(&form.toCurve[block * order * order], basis, order) *
                                  rounding / (form.size * lightest);
        fit.tapRounding = std::max(fit.tapRounding, ofRounding);
        fit.ofBlocks.ofTap = std::max(fit.ofBlocks.ofTap, leftOut / lightest + ofRounding);
        if (block == 0) fit.ofMiddle = lightest * form.size;
    }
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
    for (std::size_t i = 0; i < form.toCurve.size(); ++i) {
        const std::size_t q = i / order % order;
        form.toCurve[i] /= ofMoments[q];
        // Two blocks have this weight. It must also stay below a half, as it may be doubled.
        termSizes[i % order] += (q == 0 ? 2 : 1) * std::abs(form.toCurve[i]) / kHeadroom;
    }
    termSizes[0] = 1;
    for (std::size_t i = 0; i < form.toCurve.size(); ++i) form.toCurve[i] /= termSizes[i % order];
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

MomentFit fitMoments(const Fir& kernel, Bell bell, const BlockMoments& form, const MomentFit::Terms& terms) {
    MomentFit fit{form};
    fit.form.isOdd = kernel.isOdd;
    if (bell.order > 0) fit.form.sum = kernel.isOdd ? 0 : std::reduce(kernel.taps.begin(), kernel.taps.end());
    const BellCurve curve(kernel, bell);
    const Polynomials basis(form.size, form.order + kPolynomialsLeftOut);
    fit.ofRims = fitRims(kernel, curve, terms, fit.form);
    fitBlocks(curve, basis, terms.rounding, fit);
    scaleSums(basis, fit.form);
    return fit;
}

}  // namespace extb
