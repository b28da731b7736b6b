#include <array>
#include <numeric>

#include "core/base/distinct_blocks.hpp"
#include "core/plan/cost.hpp"
#include "core/plan/renormalization.hpp"
#include "core/plan/response.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

using ByTerm = std::array<double, kMaxMoments>;

/// The weights of the left rim's samples, from the cut inwards.
std::vector<double> rimOf(const BlockMoments& form) {
    std::vector<double> weights(static_cast<std::size_t>(form.rimLength()));
    std::vector<double> inSum(weights.size(), form.rimFactor());
    for (const double weight : form.rim) {
        addScaled(inSum, weight, weights.data());
        std::exclusive_scan(inSum.begin(), inSum.end(), inSum.begin(), 0.0);
        for (double& share : inSum) share *= form.rimFactor();
    }
    return weights;
}

/// For each moment, the weights of a block's samples.
std::vector<std::vector<double>> momentsOf(const BlockMoments& form) {
    std::vector<std::vector<double>> moments(static_cast<std::size_t>(form.order));
    for (std::size_t i = 0; i < form.toMoments.size(); ++i) {
        moments[i % form.order].push_back(form.toMoments[i]);
    }
    return moments;
}

/// The largest magnitude of each term's values.
ByTerm peaksOf(const BlockMoments& form) {
    ByTerm peaks{1};
    for (std::size_t i = 0; i < form.curve.size(); ++i) {
        double& peak = peaks[1 + i / form.size];
        peak = std::max(peak, std::abs(form.curve[i]));
    }
    return peaks;
}

/// For each moment of each block, the most that it weighs in an output.
std::vector<double> weightsOfMoments(const BlockMoments& form, const ByTerm& peaks) {
    std::vector<double> weights(form.toCurve.size() / form.order);
    for (std::size_t i = 0; i < form.toCurve.size(); ++i) {
        weights[i / form.order] += std::abs(form.toCurve[i]) * peaks[i % form.order];
    }
    return weights;
}

/// In fixed work no sum passes the range (see moment_fit.cpp), and adding a product to one errs by one
/// rounding. That reaches the output times the weights on its way:
///
/// - A moment has `size` products.
/// - A term of the curve has `blocks * order` products. Its weight is its peak.
/// - A rim's running sum has at most 1 / rimFactor products, and takes in the error of the one before with a
///   weight of at most 1. So sum m errs by (m + 1) / rimFactor. There are two rims.
/// - The output itself adds up fewer than `order` products for the curve, and `rimOrder` for each rim.
double fixedRoundings(const BlockMoments& form) {
    const ByTerm peaks = peaksOf(form);
    const std::vector<double> weights = weightsOfMoments(form, peaks);
    double ofRim = 0;
    for (int m = 0; m < form.rimOrder; ++m) ofRim += (m + 1) * std::abs(form.rim[m]);
    return form.size * std::reduce(weights.begin(), weights.end()) +
           static_cast<double>(weights.size()) * std::reduce(peaks.begin(), peaks.end()) +
           2 * ofRim / form.rimFactor() + form.order + 2 * form.rimOrder + 2;
}

/// In real work an addition errs in proportion to its result, so each counts as much as that can come to. The
/// difference, the weight and the product count once each.
///
/// - The parts of a moment grow to at most the range, and come to half of it on average. But differences from
///   the mean add up to nothing, so no part of their mean passes a quarter of the range.
/// - A term's parts are at most the weights so far, in the order of kernels/moments.hpp.
/// - Running sum m is at most 1 / (m + 1)!. It is rounded in each step, as are the m before it.
/// - The output adds the rims and the higher terms, and then the constant term and the pivot.
double realRoundings(const BlockMoments& form) {
    constexpr int kOfProduct = 3;
    const ByTerm peaks = peaksOf(form);
    const std::vector<double> weights = weightsOfMoments(form, peaks);
    double roundings = 0;
    double soFar = 0;
    const auto add = [&](double weight, double ofMoment) {
        roundings += weight * (ofMoment + 2 * kOfProduct) + (soFar += weight);
    };
    for (std::size_t i = 0; i < weights.size(); ++i) {
        if (i % form.order != 0) add(weights[i], 0.5 * form.size);
    }
    for (Index i = 0; i < form.blocks(); ++i) {
        add(weights[(i % 2 == 0 ? i / 2 : form.blocks() - 1 - i / 2) * form.order],
            (form.pivotsOnMean ? 0.25 : 0.5) * form.size);
    }
    double ofRims = 0;
    double largest = 2;
    for (int m = 0; m < form.rimOrder; ++m) {
        largest /= m + 1;
        ofRims += largest * std::abs(form.rim[m]);
        roundings += largest * std::abs(form.rim[m]) * (m + 1) * 0.5 * static_cast<double>(form.rimLength());
    }
    const double light = ofRims + std::reduce(peaks.begin() + 1, peaks.end());
    return roundings + ofRims * form.rimOrder + light * (form.order + kOfProduct) + 2;
}

/// Sums that registers have no room for take another pass: first down columns, where each is two vectors
/// wide, and then along rows too.
double factorOfPasses(const BlockMoments& form) {
    if (form.order > kMaxNarrowSums) return 1.25;
    return form.order > kMaxWideSums || form.rimOrder > kMaxWideSums - 1 ? 1.12 : 1;
}

class MomentRules final : public Rules<BlockMoments> {
    std::string describe(const BlockMoments& form) const override {
        return "block moments of order " + std::to_string(form.order) + ", " + std::to_string(form.blocks()) +
               " blocks of " + std::to_string(form.size) + ", rims of order " + std::to_string(form.rimOrder);
    }

    /// It needs no weights yet.
    double cost(const BlockMoments& form, const Axis& axis, Span out) const override {
        constexpr int kInputOverhead = 4;
        constexpr int kOutputOverhead = 10;
        constexpr int kGroupOverhead = 240;
        constexpr double kShareCost = 2.8;   // a product whose weight and moment serve few others
        constexpr double kBesideFir = 0.55;  // makes a unit take as long as a FIR's; see cost.hpp
        const Index first = floorDivide(out.begin, form.size);
        const Index groups = roundUp(out.size(), form.size) / form.size;
        const Index summed =
            DistinctBlocks(form, axis).among({first, first + groups + form.blocks() - 1}) * form.size;
        // Each running sum of the two rims takes a product in, and gives one to the output.
        const double forOutput = kProductCost * (form.order + 4 * form.rimOrder) + kOutputOverhead;
        const double forGroup =
            kShareCost * static_cast<double>(form.blocks() * form.order * (form.order + 1)) +
            kProductCost *
                static_cast<double>((form.sharedLeft() + form.sharedRight()) * (form.rimOrder + 4)) +
            kGroupOverhead;
        return kBesideFir * factorOfPasses(form) *
               (perOutput({0, summed}, out) * (kProductCost * form.order + kInputOverhead) + forOutput +
                forGroup / form.size);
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
            std::transform(rim.begin(), rim.begin() + right, kernel.taps.rbegin(),
                           [&](double weight) { return form.isOdd ? -weight : weight; });
            double sum = std::reduce(rim.begin(), rim.begin() + left) +
                         std::reduce(kernel.taps.rbegin(), kernel.taps.rbegin() + right);
            for (Index i = 0; i < form.blocks() * order; ++i) {
                ofMoments[i] = form.toCurve[i * order];
                for (Index r = 1; r < order; ++r) {
                    ofMoments[i] += form.toCurve[i * order + r] * form.curve[(r - 1) * form.size + phase];
                }
                sum += i % order == 0 ? ofMoments[i] : 0;
            }
            ofMoments[form.blocks() / 2 * order] += form.sum - sum;  // the pivot
            for (Index block = 0; block < form.blocks(); ++block) {
                double* taps = &kernel.taps[left + block * form.size];
                std::fill_n(taps, form.size, 0);
                for (Index q = 0; q < order; ++q) addScaled(inMoments[q], ofMoments[block * order + q], taps);
            }
            use(phase, kernel);
        }
    }

    bool runsIn(const BlockMoments& form, WorkType work) const override {
        return work != WorkType::Fixed || form.order <= kMaxFixedMoments;
    }

    /// They weigh differences, so they need not keep their sums. A block's pivot is its first sample, whose
    /// weights are thus what the others leave.
    void roundToFixed(BlockMoments& form) const override {
        for (auto* weights : {&form.toMoments, &form.toCurve, &form.curve, &form.rim}) {
            for (double& weight : *weights) {
                weight = std::nearbyint(weight * kFixedWeightOne) / kFixedWeightOne;
            }
        }
        for (int q = 0; q < form.order; ++q) form.toMoments[q] = q == 0 ? 1 : 0;
        for (std::size_t i = form.order; i < form.toMoments.size(); ++i) {
            form.toMoments[i % form.order] -= form.toMoments[i];
        }
    }

    Rounding rounding(const BlockMoments& form, const Axis& axis, WorkType work) const override {
        const double error =
            (work == WorkType::Fixed ? fixedRoundings(form) : realRoundings(form)) * oneRounding(work);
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

    void multiply(BlockMoments& form, double gain) const override {
        for (auto* weights : {&form.toCurve, &form.rim}) {
            for (double& weight : *weights) weight *= gain;
        }
        form.sum *= gain;
    }
};

}  // namespace

const Rules<BlockMoments>& rulesOf(const BlockMoments& /*form*/) {
    static const MomentRules kRules{};
    return kRules;
}

}  // namespace extb
