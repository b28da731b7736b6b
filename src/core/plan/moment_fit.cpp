#include "core/plan/moment_fit.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "core/plan/polynomials.hpp"

namespace extb {
namespace {

/// The largest share of the samples' range that a sum may reach. The rest is for the weights' rounding.
constexpr double kHeadroom = 0.99;

/// Beyond a fit's own. The shares fall so fast that these make up all of its error that counts.
constexpr int kPolynomialsLeftOut = 3;

/// Of Taylor's series, which closes in more slowly than the polynomials do.
int taylorTermsFor(int order) {
    return 3 * order / 2 + 8;
}

/// The curve that a kernel's taps lie on. Offsets count samples from its middle.
class Curve {
public:
    Curve(const Fir& kernel, Bell bell) : bell_(bell) {
        const auto isLighter = [](double a, double b) { return std::abs(a) < std::abs(b); };
        const auto heaviest = std::max_element(kernel.taps.begin(), kernel.taps.end(), isLighter);
        const Index offset = kernel.first + (heaviest - kernel.taps.begin());
        scale_ = *heaviest / derivatives(static_cast<double>(offset), 1).front();
    }

    double step() const { return 1 / bell_.sigma; }

    /// From the value on, with respect to the offset in sigmas.
    Values derivatives(double offset, int count) const {
        const double x = offset / bell_.sigma;
        Values result;
        double previous = 0;
        double value = scale_ * std::exp(-0.5 * x * x);
        for (int n = 0; n < bell_.order + count; ++n) {
            if (n >= bell_.order) result.push_back((n - bell_.order) % 2 == 0 ? value : -value);
            previous = std::exchange(value, x * value - n * previous);
        }
        return result;
    }

    /// The least weight at the offsets from `first` to `last`; see MomentFit::Errors::ofTap.
    double lightest(Index first, Index last) const {
        const auto envelope = [this](Index offset) {
            const double x = static_cast<double>(offset) / bell_.sigma;
            return std::abs(scale_) * std::exp(-0.5 * x * x) *
                   std::pow(bell_.order + x * x, 0.5 * bell_.order);
        };
        return std::min(envelope(first), envelope(last));
    }

private:
    Bell bell_;
    double scale_ = 1;
};

/// One polynomial's share. Only derivatives of its parity, and of its degree or more, have a part in it.
double shareOf(const Values& fromDerivatives, int degree, const double* derivatives) {
    double share = 0;
    for (auto a = static_cast<std::size_t>(degree); a < fromDerivatives.size(); a += 2) {
        share += fromDerivatives[a] * derivatives[a];
    }
    return share;
}

/// See BlockMoments::rim.
void fitRims(const Curve& curve, double rounding, MomentFit& fit) {
    BlockMoments& form = fit.form;
    const Index length = form.rimLength();
    const Polynomials basis(length, form.rimOrder + kPolynomialsLeftOut);
    const int terms = taylorTermsFor(form.rimOrder);
    const std::vector<Values> fromDerivatives = basis.fromDerivatives(terms, curve.step());
    const std::vector<Values> inBinomials = basis.inBinomials();
    const Values derivatives =
        curve.derivatives(0.5 * static_cast<double>(length - 1 - 2 * form.radius), terms);

    form.rim.assign(static_cast<std::size_t>(form.rimOrder), 0);
    Values residual(static_cast<std::size_t>(length));
    for (int q = basis.count() - 1; q >= 0; --q) {
        const double share = shareOf(fromDerivatives[q], q, derivatives.data());
        if (q >= form.rimOrder) {
            for (Index i = 0; i < length; ++i) residual[i] += share * basis.values(q)[i];
        } else {
            for (int m = 0; m <= q; ++m) form.rim[m] += share * inBinomials[q][m];
        }
    }

    // The two rims of an output are together as long as one at its longest and one at its shortest.
    double atCut = 0;
    for (Index i = 0; i < length; ++i) {
        fit.ofRims.summed += 2 * std::abs(residual[i]);
        atCut = std::max(atCut, std::abs(residual[i]));
    }
    // Running sum m has been rounded m + 1 times in each step since it took the sample in.
    double roundings = 0;
    double binomial = 1;
    for (int m = 0; m < form.rimOrder; ++m) {
        roundings += std::abs(form.rim[m]) * binomial * static_cast<double>(m * length + 2 * form.rimOrder);
        binomial *= static_cast<double>(length - 1 - m) / (m + 1);
        form.rim[m] /= std::pow(form.rimFactor(), m + 1);
    }
    const Index innermost = length - 1 - form.radius;
    fit.ofRims.ofTap = atCut / curve.lightest(-form.radius, innermost) +
                       roundings * rounding / curve.lightest(innermost, innermost);
}

/// The shares in one block's taps of the products of a polynomial over its samples and one over a group's
/// outputs. The products are orthonormal too, so these are the least-squares fit.
Values sharesOfBlock(const std::vector<Values>& fromDerivatives, const Values& derivatives) {
    const auto count = static_cast<int>(fromDerivatives.size());
    Values shares;
    Values ofOutputs(fromDerivatives.front().size());
    for (int q = 0; q < count; ++q) {
        for (std::size_t a = 0; a < ofOutputs.size(); ++a) {
            ofOutputs[a] = shareOf(fromDerivatives[q], q, &derivatives[a]);
        }
        // A later output sees the block at a smaller offset.
        for (int r = 0; r < count; ++r) {
            shares.push_back((r % 2 == 0 ? 1 : -1) * shareOf(fromDerivatives[r], r, ofOutputs.data()));
        }
    }
    return shares;
}

/// Sets `toCurve` for moments that are the means of the samples times `basis`.
void fitBlocks(const Curve& curve, const Polynomials& basis, double rounding, MomentFit& fit) {
    BlockMoments& form = fit.form;
    const int terms = taylorTermsFor(form.order);
    const std::vector<Values> fromDerivatives = basis.fromDerivatives(terms, curve.step());
    // A lone sample is rounded in each addition to its block's moments, and then in those to a term and to
    // the output. Through the mean it makes those sums up to a quarter larger, and as the pivot `size` times.
    const double roundings = (form.pivotsOnMean ? 1.25 : form.size) * form.size + 2 * form.order + 6;
    for (Index block = 0; block < form.blocks(); ++block) {
        const Index offset = form.firstOfBlock(block);
        const Values shares =
            sharesOfBlock(fromDerivatives, curve.derivatives(static_cast<double>(offset), 2 * terms));
        double kept = 0;
        double leftOut = 0;
        for (int q = 0; q < basis.count(); ++q) {
            for (int r = 0; r < basis.count(); ++r) {
                const double share = shares[q * basis.count() + r];
                const double size = std::abs(share) * basis.peak(r);
                const bool isKept = q < form.order && r < form.order;
                if (isKept) form.toCurve.push_back(share * form.size);
                if (!isKept) fit.ofBlocks.summed += size * basis.meanSize(q) * form.size;
                (isKept ? kept : leftOut) += size * basis.peak(q);
            }
        }
        const double lightest = curve.lightest(offset + 1 - form.size, offset + form.size - 1);
        const double ofRounding = kept * roundings * rounding / lightest;
        fit.tapRounding = std::max(fit.tapRounding, ofRounding);
        fit.ofBlocks.ofTap = std::max(fit.ofBlocks.ofTap, leftOut / lightest + ofRounding);
        if (block == form.blocks() / 2) fit.ofMiddle = lightest * form.size;
    }
}

/// Fixed work rounds a sum least if it is as large as may be.
void scaleSums(const Polynomials& basis, BlockMoments& form) {
    const int order = form.order;
    // Moment 0 is the mean. Any other has weights that add up to 0, so the positive ones come to half of
    // their magnitudes' sum. That half times the range is the most that it can reach, and is scaled to
    // kHeadroom.
    Values ofMoments{1};
    for (int q = 1; q < order; ++q) ofMoments.push_back(2 * kHeadroom / basis.meanSize(q));
    // A term weighs moments and differences of means, each within the range, so it reaches at most the sum of
    // its weights' magnitudes. Term 0 is the blocks' share of the mean output, and needs no scale.
    Values termSizes(static_cast<std::size_t>(order), 1e-9);  // a flat kernel would divide by 0
    for (std::size_t i = 0; i < form.toCurve.size(); ++i) {
        form.toCurve[i] /= ofMoments[i / order % order];
        termSizes[i % order] += std::abs(form.toCurve[i]) / kHeadroom;
    }
    termSizes[0] = 1;
    for (std::size_t i = 0; i < form.toCurve.size(); ++i) form.toCurve[i] /= termSizes[i % order];
    for (int i = 0; i < form.size; ++i) {
        for (int q = 0; q < order; ++q) {
            form.toMoments.push_back(basis.values(q)[i] * ofMoments[q] / form.size);
        }
    }
    for (int r = 1; r < order; ++r) {
        for (const double value : basis.values(r)) form.curve.push_back(value * termSizes[r]);
    }
}

}  // namespace

MomentFit fitMoments(const Fir& kernel, Bell bell, const BlockMoments& form, double rounding) {
    MomentFit fit{form};
    fit.form.isOdd = kernel.isOdd;
    if (bell.order > 0) fit.form.sum = kernel.isOdd ? 0 : std::reduce(kernel.taps.begin(), kernel.taps.end());
    const Curve curve(kernel, bell);
    const Polynomials basis(form.size, form.order + kPolynomialsLeftOut);
    fitRims(curve, rounding, fit);
    fitBlocks(curve, basis, rounding, fit);
    scaleSums(basis, fit.form);
    return fit;
}

}  // namespace extb
