#include <stdexcept>

#include "core/plan/candidates.hpp"
#include "core/plan/renormalization.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

/// A box of doubles makes at most `delay + 2` additions, whose order changes with the position. Its scale,
/// its end weights and the products with them are rounded too, which makes fewer than `delay + 8` roundings.
double errorOfBlockSum(int delay) {
    return (delay + 8) * oneRounding(WorkType::Double);
}

const char* nameOfSums(const Chain& chain) {
    if (chain.inIntegers) return chain.isNarrow ? "running sums of 16 bits" : "running sums of 32 bits";
    return chain.isNarrow ? "block sums of floats" : "block sums of doubles";
}

class ChainRules final : public Rules<Chain> {
    std::string describe(const Chain& chain) const override {
        return "a chain of degree " + std::to_string(chain.boxes.count) + " over " +
               std::to_string(chain.kernel.size()) + " taps, in " + nameOfSums(chain);
    }

    /// Every input passes through every box, also before the first output. cost.hpp has the check.
    double cost(const Chain& chain, const Axis& /*axis*/, Span out) const override {
        constexpr int kRunningSum = 3;
        constexpr int kAroundRunningSums = 12;
        constexpr int kBlockSum = 20;
        constexpr int kAroundBlockSums = 20;
        const int boxes = chain.boxes.count;
        return (chain.inIntegers ? kRunningSum * boxes + kAroundRunningSums
                                 : kBlockSum * boxes + kAroundBlockSums) *
               (chain.isNarrow ? 0.5 : 1) * perOutput(chain.inputFor(out), out);
    }
    Index rowsOfState(const Chain& chain) const override { return chain.delay(); }

    Index reach(const Chain& chain) const override { return -chain.kernel.first; }
    int period(const Chain& /*chain*/) const override { return 1; }
    void forEachPhase(const Chain& chain, const UseKernel& use) const override { use(0, chain.kernel); }

    bool runsIn(const Chain& chain, WorkType work) const override {
        return work != (chain.inIntegers ? WorkType::Double : WorkType::Fixed);
    }

    /// Its kernels round the one weight that it has.
    void roundToFixed(Chain& /*chain*/) const override {}

    /// Narrow sums have all of their error in `sumError`. Wide running sums lose what their shifts drop, and
    /// then what the first box's ends and the output's scale round: no more than a gain in fixed work, or
    /// five float operations. Block sums of doubles lose each box's error, as much again to keepWithinOne,
    /// and one rounding to work.
    Rounding rounding(const Chain& chain, const Axis& axis, WorkType work) const override {
        double error = chain.sumError;
        if (chain.inIntegers) {
            if (!chain.isNarrow) error += work == WorkType::Fixed ? kFixedGainError : 5 * oneRounding(work);
            // Integers round by as much whatever the weight, in float work too.
            if (axis.border == Border::Renormalize) error *= largestGain(axis, reach(chain));
            if (magnifiesRounding(axis, work)) error += kFixedGainError;
        } else if (!chain.isNarrow) {
            error += oneRounding(work);
            for (int k = 0; k < chain.boxes.count; ++k) error += 2 * errorOfBlockSum(chain.boxes.delay[k]);
        }
        return {error, error, 0};
    }

    Renormalization renormalization(const Chain& chain, const Axis& axis, Formats /*formats*/,
                                    bool /*isHorizontal*/) const override {
        return {gainsOfOutputs(chain, axis.length)};
    }

    /// In float work, block sums are either about a pivot or in doubles, whose excess a float cannot hold.
    void keepWithinOne(Chain& chain, WorkType work) const override {
        for (int k = 0; work == WorkType::Double && k < chain.boxes.count; ++k) {
            chain.boxes.scale[k] *= 1 - errorOfBlockSum(chain.boxes.delay[k]);
        }
    }

    void multiply(Chain& /*chain*/, double /*gain*/) const override {
        throw std::logic_error("a chain has no derivatives");
    }
};

constexpr double kSumLimit = 2147483647;

/// The halvings that bring `value` down to `limit`.
int halvingsTo(double limit, double value) {
    int halvings = 0;
    while (std::ldexp(value, -halvings) > limit) ++halvings;
    return halvings;
}

/// Fills in the running sums' delays, shifts and scales. Returns what they round, as a share of full
/// scale: one integer for the input, and half of one for each shift. The sums themselves are exact.
double setUpRunningSums(const std::vector<Box>& boxes, Depth depth, WorkType work, ChainBoxes& out) {
    const bool isFixed = work == WorkType::Fixed;
    const double levels = std::exp2(8 * sampleBytes(depth));
    const auto byTaps = [](Box a, Box b) { return a.taps < b.taps; };
    const double widest = std::max_element(boxes.begin(), boxes.end(), byTaps)->taps + 1;

    // The integers that stand for full scale.
    const double largestSample = isFixed ? 256 << kChainFractionBits : kSumLimit / widest;
    const double largestOutput = isFixed ? 256 << kFixedFractionBits : kSumLimit;
    double fullScale = std::exp2(std::floor(std::log2(largestSample)));
    out.inputScale = static_cast<float>(fullScale / levels);
    out.boxesPerShift = isFixed && largestSample * widest * widest <= kSumLimit ? 2 : 1;

    double error = 1 / fullScale;
    for (int k = 0; k < out.count; ++k) {
        out.delay[k] = k == 0 ? boxes[k].taps - 1 : boxes[k].taps;
        fullScale *= boxes[k].sum();
        const bool isLast = k + 1 == out.count;
        if (!isLast && (k + 1) % out.boxesPerShift != 0) continue;
        out.shift[k] = halvingsTo(isLast ? largestOutput : largestSample, fullScale);
        fullScale = std::ldexp(fullScale, -out.shift[k]);
        error += 0.5 / fullScale;
    }
    out.outputScale = static_cast<float>(
        isFixed ? std::min(largestOutput / fullScale, 2 - 1.0 / kFixedWeightOne) : levels / fullScale);
    return error;
}

}  // namespace

const Rules<Chain>& rulesOf(const Chain& /*form*/) {
    static const ChainRules kRules{};
    return kRules;
}

std::optional<Chain> findChain(const Fir& kernel, const std::vector<Box>& boxes, Depth depth,
                               const Axis& axis, WorkType work, const Tolerance& tolerance) {
    // A fifth of a 16-bit level. In fixed work, 8 boxes lose at most a seventh of a level.
    constexpr double kAllowedError = 3e-6;

    Chain chain{kernel};
    chain.boxes.count = static_cast<int>(boxes.size());
    chain.boxes.endWeight = boxes.front().endWeight;

    // Renormalisation doubles a sum's error at an edge, and in a short image can magnify it many times.
    const bool renormalizes = axis.border == Border::Renormalize;
    if (!isReal(depth) && work != WorkType::Double && (!renormalizes || axis.length > -kernel.first)) {
        chain.sumError = setUpRunningSums(boxes, depth, work, chain.boxes);
        const double error = chain.sumError * (renormalizes ? 2 : 1);
        chain.inIntegers = work != WorkType::Fixed
                               ? error <= kAllowedError
                               : !renormalizes || error + 2 * kFixedGainError <= tolerance.flatRounding();
    }
    if (chain.inIntegers) return chain;
    if (!rulesOf(chain).runsIn(chain, work)) return std::nullopt;
    chain.sumError = 0;
    chain.boxes.boxesPerShift = 1;
    for (int k = 0; k < chain.boxes.count; ++k) {
        chain.boxes.delay[k] = boxes[k].taps - 2;
        chain.boxes.scale[k] = 1 / boxes[k].sum();
    }
    return chain;
}

}  // namespace extb
