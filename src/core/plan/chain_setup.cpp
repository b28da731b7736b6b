#include "core/plan/chain_setup.hpp"

#include <cmath>

#include "core/plan/rounding.hpp"

namespace extb {
namespace {

constexpr double kSumLimit = 2147483647;

/// The halvings that bring `value` down to `limit`.
int halvingsTo(double limit, double value) {
    int halvings = 0;
    while (std::ldexp(value, -halvings) > limit) ++halvings;
    return halvings;
}

/// Fills in the running sums' delays, shifts and scales. Returns their rounding error as a share of full
/// scale.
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

void setUpBlockSums(const std::vector<Box>& boxes, ChainBoxes& out) {
    out.boxesPerShift = 1;
    for (int k = 0; k < out.count; ++k) {
        out.delay[k] = boxes[k].taps - 1;
        out.scale[k] = 1 / boxes[k].sum();
    }
}

}  // namespace

std::optional<Chain> chainOf(const std::vector<Box>& boxes, Depth depth, WorkType work, const Axis& axis,
                             const Tolerance& tolerance) {
    // A fifth of a 16-bit level. In fixed work, 8 boxes lose at most a seventh of a level.
    constexpr double kAllowedError = 3e-6;

    Chain chain;
    for (const Box box : boxes) {
        chain.boxes.endWeight[chain.boxes.count++] = box.endWeight;
        chain.delay += box.taps - 1;
    }
    chain.first = -((chain.delay + 1) / 2);

    // Renormalisation doubles a sum's error at an edge, and in a short image can magnify it many times.
    const bool renormalizes = axis.border == Border::Renormalize;
    if (!isReal(depth) && work != WorkType::Double && (!renormalizes || axis.length > -chain.first)) {
        const double error = setUpRunningSums(boxes, depth, work, chain.boxes) * (renormalizes ? 2 : 1);
        chain.inIntegers = work != WorkType::Fixed
                               ? error <= kAllowedError
                               : !renormalizes || error + 2 * kFixedGainError <= tolerance.flatRounding();
    }
    if (chain.inIntegers) return chain;
    if (work == WorkType::Fixed) return std::nullopt;
    setUpBlockSums(boxes, chain.boxes);
    return chain;
}

}  // namespace extb
