#include <array>
#include <numeric>
#include <stdexcept>

#include "core/plan/candidates.hpp"
#include "core/plan/renormalization.hpp"
#include "core/plan/response.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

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

class MomentRules final : public Rules<BlockMoments> {
    std::string describe(const BlockMoments& form) const override {
        return "block moments of order " + std::to_string(form.order) + ", " + std::to_string(form.blocks()) +
               " blocks of " + std::to_string(form.size);
    }

    /// Inputs that have no output are only taken into the moments: about half a FIR of that many terms.
    double cost(const BlockMoments& form, Span out) const override {
        return momentsCost(form) + (perOutput(form.inputFor(out), out) - 1) * firCost(form.order) / 2;
    }
    Index rowsOfState(const BlockMoments& /*form*/) const override { return 0; }

    Index reach(const BlockMoments& form) const override { return form.radius; }
    int period(const BlockMoments& form) const override { return form.size; }

    void forEachPhase(const BlockMoments& form, const UseKernel& use) const override {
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

    bool runsIn(const BlockMoments& form, WorkType work) const override {
        return kFewestMomentsIn[static_cast<int>(work)] <= form.order &&
               form.order <= kMostMomentsIn[static_cast<int>(work)];
    }

    /// They weigh differences, so they need not keep their sums.
    void roundToFixed(BlockMoments& form) const override {
        for (auto* weights : {&form.toMoments, &form.toCurve, &form.curve, &form.rim}) {
            for (double& weight : *weights) {
                weight = std::nearbyint(weight * kFixedWeightOne) / kFixedWeightOne;
            }
        }
    }

    /// No sum passes the range (see moment_fit.cpp), so adding a product to one errs by one rounding. That
    /// reaches the output times the weights on its way:
    ///
    /// - A moment has `size` products. Its weight is the sum of each |toCurve| times its term's peak.
    /// - A term of the curve has `blocks * order` products. Its weight is its peak.
    /// - A rim's running sum has at most 1 / rim[0] products, and takes in the error of the one before with a
    ///   weight of at most 1. So sum q errs by q / rim[0]. Its weight is |rim[q]|, and there are two rims.
    /// - The output itself adds up fewer than `order` products for the curve, and as many for each rim.
    Rounding rounding(const BlockMoments& form, const Axis& axis, WorkType work) const override {
        std::array<double, kMaxMoments> ofTerms{1};
        for (std::size_t i = 0; i < form.curve.size(); ++i) {
            double& largest = ofTerms[1 + i % (form.order - 1)];
            largest = std::max(largest, std::abs(form.curve[i]));
        }
        double ofMoments = 0;
        for (std::size_t i = 0; i < form.toCurve.size(); ++i) {
            ofMoments += std::abs(form.toCurve[i]) * ofTerms[i % form.order];
        }
        double ofRim = 0;
        for (int q = 1; q < form.order; ++q) ofRim += q * std::abs(form.rim[q]);
        const double products =
            form.size * ofMoments +
            static_cast<double>(form.blocks() * form.order) * std::reduce(ofTerms.begin(), ofTerms.end()) +
            2 * ofRim / form.rim.front() + 3 * form.order;
        const double error = products * oneRounding(work);
        // A flat image has no differences to sum, but for those to a border of zeros.
        if (!magnifiesRounding(axis, work)) return {error, 0, 0};
        const double nearEdges = magnified(error, largestGain(axis, form.radius));
        return {nearEdges, nearEdges, 0};
    }

    Renormalization renormalization(const BlockMoments& form, const Axis& axis, Formats /*formats*/,
                                    bool /*isHorizontal*/) const override {
        return {gainsOfOutputs(form, axis.length)};
    }

    /// Nothing to do: findMoments takes only fits that keep to the range of their window.
    void keepWithinOne(BlockMoments& /*form*/, WorkType /*work*/) const override {}

    void multiply(BlockMoments& /*form*/, double /*gain*/) const override {
        throw std::logic_error("block moments are not fitted to derivatives");
    }
};

}  // namespace

const Rules<BlockMoments>& rulesOf(const BlockMoments& /*form*/) {
    static const MomentRules kRules{};
    return kRules;
}

double momentsCost(const BlockMoments& form) {
    // For an output: `order` products of two operations each in its block's moments, the curve and both rims.
    // For a group: every moment's share in every term, and the part of the rims that its outputs share.
    constexpr int kOutputOverhead = 12;
    constexpr int kGroupOverhead = 30;
    constexpr double kBesideFir = 0.8;  // makes a unit take as long as a FIR's; see cost.hpp
    const Index forGroup = form.blocks() * form.order * (2 * form.order + 2) +
                           (form.sharedLeft() + form.sharedRight()) * (form.order + 3) + kGroupOverhead;
    return kBesideFir * (8 * form.order + kOutputOverhead + static_cast<double>(forGroup) / form.size);
}

}  // namespace extb
