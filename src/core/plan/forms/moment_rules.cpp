#include <array>
#include <numeric>

#include "core/base/distinct_blocks.hpp"
#include "core/plan/cost.hpp"
#include "core/plan/polynomials.hpp"
#include "core/plan/renormalization.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

using ByTerm = std::array<double, kMaxMoments>;

/// For each moment, the weight of each of a block's samples in it.
Values tapsOfMoments(const BlockMoments& form) {
    const Index half = form.size / 2;
    Values taps(static_cast<std::size_t>(form.size) * form.order);
    for (Index q = 0; q < form.order; ++q) {
        double* later = &taps[q * form.size + half];
        for (Index i = 0; i < half; ++i) {
            later[i] = form.toMoments[i * form.order + q];
            later[-1 - i] = q % 2 == 0 ? later[i] : -later[i];
        }
    }
    return taps;
}

/// Sets the `count` taps at `to` to a sum of `rows` rows, `step` apart, by every `stride`-th of `weights`.
void setToSum(const double* taps, Index step, const double* weights, Index stride, Index rows, double* to,
              Index count) {
    for (Index i = 0; i < count; ++i) to[i] = weights[0] * taps[i];
    for (Index row = 1; row < rows; ++row) {
        const double weight = weights[row * stride];
        for (Index i = 0; i < count; ++i) to[i] += weight * taps[row * step + i];
    }
}

/// Likewise for each term of the curve, of the later blocks' samples.
Values tapsOfTerms(const BlockMoments& form, const Values& ofMoments) {
    const Index order = form.order;
    const Index blocks = form.laterBlocks();
    Values taps(static_cast<std::size_t>(order * blocks * form.size));
    for (Index r = 0; r < order; ++r) {
        for (Index block = 0; block < blocks; ++block) {
            setToSum(ofMoments.data(), form.size, &form.toCurve[block * order * order + r], order, order,
                     &taps[(r * blocks + block) * form.size], form.size);
        }
    }
    return taps;
}

/// Likewise for each running sum, of a rim's samples.
Values tapsOfRimSums(const BlockMoments& form) {
    Values taps(static_cast<std::size_t>(form.rimOrder * form.rimLength()));
    for (Index m = 0; m < form.rimOrder; ++m) {
        for (Index i = 0; i < form.rimLength(); ++i) {
            taps[m * form.rimLength() + i] = form.rim.in[i * form.rimOrder + m];
        }
    }
    return taps;
}

/// The largest magnitude of each term's values.
ByTerm peaksOf(const BlockMoments& form) {
    ByTerm peaks{};
    for (std::size_t i = 0; i < form.curve.size(); ++i) {
        double& peak = peaks[i % form.order];
        peak = std::max(peak, std::abs(form.curve[i]));
    }
    return peaks;
}

/// For each moment of the later blocks, the most that it and its mirror image weigh in an output.
Values weightsOfMoments(const BlockMoments& form, const ByTerm& peaks) {
    Values weights(form.toCurve.size() / form.order);
    for (std::size_t i = 0; i < weights.size(); ++i) {
        for (int r = 0; r < form.order; ++r) {
            weights[i] += std::abs(form.toCurve[i * form.order + r]) * peaks[r];
            if (form.isAsymmetric) weights[i] += std::abs(form.oddToCurve[i * form.order + r]) * peaks[r];
        }
        if (form.blocks() % 2 == 0 || i >= static_cast<std::size_t>(form.order)) weights[i] *= 2;
    }
    return weights;
}

/// What a rim does for the output that it is the longest for, or for any other if that comes to more.
struct RimSums {
    RimSums(const BlockMoments& form, Side side) {
        const RimWeights& rim = side == Side::Left ? form.leftRim : form.rim;
        if (form.rimOrder == 0) {
            for (auto tap = rim.in.rbegin(); tap != rim.in.rend(); ++tap) {
                parts += weight += std::abs(*tap);
            }
            products = static_cast<double>(form.size + 2 * form.shared(side)) / 2;
            return;
        }
        Values soFar(static_cast<std::size_t>(form.rimOrder));
        Values partsSoFar = soFar;
        for (Index i = 0; i < form.rimLength(side); ++i) {
            for (int m = 0; m < form.rimOrder; ++m) {
                partsSoFar[m] += soFar[m] += std::abs(rim.in[i * form.rimOrder + m]);
            }
            const Index output = i + 1 - form.shared(side);
            if (output < 0) continue;
            std::array<double, 3> sums{};
            for (int m = 0; m < form.rimOrder; ++m) {
                const double out = std::abs(rim.out[output * form.rimOrder + m]);
                sums = {sums[0] + out * soFar[m], sums[1] + out * partsSoFar[m], sums[2] + out};
            }
            weight = std::max(weight, sums[0]);
            parts = std::max(parts, sums[1] + form.rimOrder * sums[0]);
            products = std::max(products, sums[2] * static_cast<double>(i + 1) + form.rimOrder);
        }
    }

    double weight = 0;    ///< of all samples
    double parts = 0;     ///< the results of all additions, by their weights in the output
    double products = 0;  ///< their number, likewise; on average over the two rims, or more
};

/// In fixed work no sum passes the range (see moment_fit.cpp), and adding a product to one errs by one
/// rounding. That reaches the output times the weights on its way:
///
/// - A moment has a product for each pair of samples. Their means are weighted, so together they count once,
///   as do the means of the pairs of blocks.
/// - A term of the curve has `order` products for each of the later blocks. Its weight is its peak.
/// - The output itself adds up fewer than `order` products for the curve, and those of two rims.
double fixedRoundings(const BlockMoments& form) {
    const ByTerm peaks = peaksOf(form);
    const Values weights = weightsOfMoments(form, peaks);
    return (0.5 * form.size + 2) * std::reduce(weights.begin(), weights.end()) +
           static_cast<double>(weights.size()) * std::reduce(peaks.begin(), peaks.end()) +
           2 * RimSums(form, Side::Right).products + form.order + 2;
}

/// In real work an addition errs in proportion to its result, so each counts as much as that can come to. A
/// fold counts three times, and the weight and the product once each.
///
/// - A mean has a part for each pair of samples. They grow to at most the range, and come to half of it on
///   average. So do those of the higher moments, which themselves stay within half the range.
/// - A term's parts are at most the weights so far, in the order of kernels/block_terms.hpp.
/// - The output adds the higher terms, and then the constant term, the odd ones, the rims and the pivot.
double realRoundings(const BlockMoments& form) {
    constexpr int kOfProduct = 5;
    const ByTerm peaks = peaksOf(form);
    const Values weights = weightsOfMoments(form, peaks);
    double roundings = 0;
    double soFar = 0;
    const auto add = [&](double weight, double size) {
        roundings += weight * (0.25 * form.size + 2 * kOfProduct) + (soFar += weight * size);
    };
    for (Index block = form.laterBlocks() - 1; block >= 0; --block) {
        for (int q = form.order - 1; q > 0; --q) add(weights[block * form.order + q], 0.5);
    }
    for (Index block = form.laterBlocks() - 1; block >= 0; --block) add(weights[block * form.order], 1);
    RimSums rim(form, Side::Right);
    if (form.isAsymmetric) {
        const RimSums left(form, Side::Left);
        rim.parts = std::max(rim.parts, left.parts);
        rim.weight = std::max(rim.weight, left.weight);
        roundings += soFar;  // its two parts are added
    }
    const double higher = std::reduce(peaks.begin() + 1, peaks.end());
    return roundings + 3 * rim.parts + 2 * rim.weight * kOfProduct + higher * (0.5 * form.order + 2) + 4;
}

class MomentRules final : public Rules<BlockMoments> {
    std::string describe(const BlockMoments& form) const override {
        return "block moments of order " + std::to_string(form.order) + ", " + std::to_string(form.blocks()) +
               (form.blocks() == 1 ? " block of " : " blocks of ") + std::to_string(form.size) +
               (form.rimOrder == 0 ? ", direct rims" : ", rims of order " + std::to_string(form.rimOrder));
    }

    /// It needs no weights yet.
    double cost(const BlockMoments& form, const Axis& axis, Span out) const override {
        constexpr int kInputOverhead = 3;
        constexpr int kOutputOverhead = 10;
        constexpr int kGroupOverhead = 380;
        constexpr double kBesideFir = 0.51;  // makes a unit take as long as a FIR's; see cost.hpp
        const Index first = floorDivide(out.begin, form.size);
        const Index groups = roundUp(out.size(), form.size) / form.size;
        const Index summed =
            DistinctBlocks(form, axis).among({first, first + groups + form.blocks() - 1}) * form.size;
        const double matrix = form.order * (0.85 * form.order + 3) * (form.isAsymmetric ? 2 : 1);
        const auto ofRims = static_cast<double>(form.rimOrder == 0 ? productsOfDirectRims(form)
                                                                   : form.rimOrder * productsOfRimSum(form));
        const double forGroup =
            kProductCost * (0.5 * static_cast<double>(form.blocks()) * matrix + ofRims) + kGroupOverhead;
        const double ofFold = kProductCost * 0.5 * form.order;
        // More moments take more passes, in loops that are not unrolled.
        const double ofPasses = form.order > kMostUnrolledMoments ? 1.2 : 1;
        // Rows that fill no whole transpose wait for the next group, and take room in the level 2 cache.
        constexpr int kTransposedRows = 16;
        const double ofWaiting = 1 + 0.005 * (kTransposedRows - std::gcd(form.size, kTransposedRows));
        return kBesideFir * ofPasses * ofWaiting *
               (perOutput({0, summed}, out) * (ofFold + kInputOverhead) + ofFold + kOutputOverhead +
                forGroup / form.size);
    }
    Index rowsOfState(const BlockMoments& /*form*/) const override { return 0; }

    Index reach(const BlockMoments& form) const override { return reachOf(form.offsets); }
    int period(const BlockMoments& form) const override { return form.size; }

    void forEachPhase(const BlockMoments& form, const UseKernel& use) const override {
        EXTB_ASSERT(!form.isAsymmetric);
        const Values ofMoments = tapsOfMoments(form);
        const Values ofTerms = tapsOfTerms(form, ofMoments);
        const Values ofRimSums = tapsOfRimSums(form);
        const Index later = form.laterBlocks() * form.size;
        const Index rim = form.rimLength();
        const double sign = form.isOdd ? -1 : 1;
        Fir kernel{Values(static_cast<std::size_t>(form.offsets.size())), form.offsets.begin};
        // As in the loops, the curve's even and odd part serve two outputs, and both halves of their blocks.
        // Each of the two has the other's right rim on its left.
        Values parts(static_cast<std::size_t>(2 * (later + rim)));
        double* even = parts.data();
        double* odd = even + later;
        double* rims = odd + later;
        const auto setRim = [&](Index phase, double* to) {
            const Index count = form.shared() + phase;
            if (form.rimOrder > 0) {
                return setToSum(ofRimSums.data(), rim, &form.rim.out[phase * form.rimOrder], 1, form.rimOrder,
                                to, count);
            }
            std::reverse_copy(form.rim.in.begin(), form.rim.in.begin() + count, to);
        };
        const auto useOutput = [&](Index phase, double ofOdd, const double* leftRim, const double* rightRim) {
            const Index onLeft = form.shared() + form.size - 1 - phase;
            double* left = kernel.taps.data() + onLeft;
            double* right = left + form.blocks() * form.size;
            for (Index i = 0; i < onLeft; ++i) left[-1 - i] = sign * leftRim[i];
            std::copy_n(rightRim, form.shared() + phase, right);
            for (Index i = 0; i < later; ++i) left[later - 1 - i] = sign * (even[i] - ofOdd * odd[i]);
            for (Index i = 0; i < later; ++i) right[i - later] = even[i] + ofOdd * odd[i];
            const double ofPivot = form.sum - std::reduce(kernel.taps.begin(), kernel.taps.end());
            for (Index i = 0; i < form.size; ++i) right[i - later] += ofPivot * ofMoments[i];
            use(phase, kernel);
        };
        for (Index pair = 0; pair < form.size / 2; ++pair) {
            const double* weights = &form.curve[pair * form.order];
            setToSum(ofTerms.data(), 2 * later, weights, 2, (form.order + 1) / 2, even, later);
            setToSum(&ofTerms[later], 2 * later, weights + 1, 2, form.order / 2, odd, later);
            setRim(form.size / 2 + pair, rims);
            setRim(form.size / 2 - 1 - pair, rims + rim);
            useOutput(form.size / 2 + pair, 1, rims + rim, rims);
            useOutput(form.size / 2 - 1 - pair, -1, rims, rims + rim);
        }
    }

    bool runsIn(const BlockMoments& form, WorkType work) const override {
        return (work != WorkType::Fixed || form.order <= kMaxFixedMoments) &&
               (work == WorkType::Double || form.rimOrder <= kMaxNarrowRimOrder);
    }

    /// They weigh differences, so only those of a block's even moments must keep their sums: its pivot then
    /// cancels, whichever sample that is.
    void roundToFixed(BlockMoments& form) const override {
        std::array<FixedRounder, kMaxFixedMoments> rounders{};
        for (std::size_t i = 0; i < form.toMoments.size(); ++i) {
            const double times = i % form.order % 2 == 0 ? 2 : 1;
            form.toMoments[i] = rounders[i % form.order].next(times * form.toMoments[i]) / times;
        }
        for (auto* weights : {&form.toCurve, &form.curve, &form.rim.in, &form.rim.out}) {
            for (double& weight : *weights) {
                weight = std::nearbyint(weight * kFixedWeightOne) / kFixedWeightOne;
            }
        }
    }

    Rounding rounding(const BlockMoments& form, const Axis& axis, WorkType work) const override {
        const double error =
            (work == WorkType::Fixed ? fixedRoundings(form) : realRoundings(form)) * oneRounding(work);
        // A flat image has no differences to sum, but for those to a border of zeros.
        if (!magnifiesRounding(axis, work)) return {error, 0, 0};
        const double nearEdges = magnified(error, largestGain(axis, reach(form)));
        return {nearEdges, nearEdges, 0};
    }

    Renormalization renormalization(const BlockMoments& form, const Axis& axis, Formats /*formats*/,
                                    bool /*isHorizontal*/) const override {
        return {gainsOfOutputs(form, axis.length)};
    }

    /// Nothing to do: findMoments takes only fits that keep to the range of their window.
    void keepWithinOne(BlockMoments& /*form*/, WorkType /*work*/) const override {}

    void multiply(BlockMoments& form, double gain) const override {
        const auto lastOf = [&](RimWeights& rim) { return form.rimOrder == 0 ? &rim.in : &rim.out; };
        for (auto* weights : {&form.toCurve, &form.oddToCurve, lastOf(form.rim), lastOf(form.leftRim)}) {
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
