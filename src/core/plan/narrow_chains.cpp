#include "core/plan/narrow_chains.hpp"

#include "core/plan/forms/rules.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

/// Sets the multipliers of kernels/short_sums.hpp. Returns what they lose, as a share of full scale: half an
/// integer for each product, and the last one's error. The others have none, as it makes up for them.
double setUpShortSums(const std::vector<Box>& boxes, bool readsBytes, ChainBoxes& out) {
    constexpr double kLargestShort = 32767;
    constexpr double kLargestSum = 2 * kLargestShort;  // the first box's ends may round up by one
    constexpr double kWhite = 255 << kFixedFractionBits;

    const double endWeight = std::round(boxes.front().endWeight * kFixedWeightOne) / kFixedWeightOne;
    out.negatedEndWeight = static_cast<std::int16_t>(-endWeight * kFixedWeightOne);
    const auto sumOf = [&](int k) { return Box{boxes[k].taps, k == 0 ? endWeight : 1}.sum(); };
    double error = 2 * std::abs(endWeight - boxes.front().endWeight) / sumOf(0);

    // What stands for white at each point, and the most that can be there: work may be brighter.
    double white = readsBytes ? 255 : kWhite;
    double most = readsBytes ? 255 : kLargestShort;
    const auto multiplyBy = [&](double factor, bool rounds) {
        white *= factor;
        most = std::floor(most * factor + 0.5);
        if (rounds) error += 0.5 / white;
    };
    const auto multiplierUpTo = [&](double limit) {
        const double multiplier = std::floor(std::floor(limit) / most * kFixedWeightOne);
        multiplyBy(multiplier / kFixedWeightOne, true);
        return static_cast<std::int16_t>(multiplier);
    };

    // The first box also adds its two ends, as signed numbers.
    const double largestInput = kLargestSum / std::max(sumOf(0), 4.0);
    if (readsBytes) {
        out.inputMultiplier = static_cast<std::int16_t>(largestInput / most);
        multiplyBy(out.inputMultiplier, false);
    } else {
        out.inputMultiplier = multiplierUpTo(largestInput);
    }
    for (int k = 0; k < out.count; ++k) {
        multiplyBy(sumOf(k), k == 0 && endWeight < 1);
        if (k + 1 < out.count) out.multiplier[k] = multiplierUpTo(kLargestSum / sumOf(k + 1));
    }
    const double last = std::round(kWhite / white * kFixedWeightOne);
    if (!(last <= kLargestShort)) return HUGE_VAL;
    out.multiplier[out.count - 1] = static_cast<std::int16_t>(last);
    multiplyBy(last / kFixedWeightOne, true);
    return error + std::abs(white / kWhite - 1);
}

/// What block sums lose in floats, as a share of the range. An addition rounds in proportion to the sum so
/// far, and the worst is one sum over all of a box. In the first box any input may be the whole range from
/// the pivot. After it, neighbours differ by at most the range over that box's width.
double errorOfFloatSums(const std::vector<Box>& boxes) {
    // The difference, its weight, their product, and two more additions. The pivot's rounds with the
    // magnitude.
    constexpr double kOtherRoundings = 5;
    double roundings = 0;
    for (std::size_t k = 0; k < boxes.size(); ++k) {
        const double taps = boxes[k].taps;
        const double largestSum = k == 0 ? 1 : taps / (2 * boxes.front().sum());
        roundings += largestSum * ((taps + 1) / (k == 0 ? 2 : 3) + kOtherRoundings) + 1;
    }
    return roundings * oneRounding(WorkType::Float);
}

}  // namespace

void narrowChains(Recipe& recipe, const Target& target, const Shortcuts& shortcuts) {
    const WorkType work = recipe.formats.work;
    const bool isFixed = work == WorkType::Fixed;
    if (target.needsWideChain ||
        !(isFixed || (work == WorkType::Float && areBoth(target.depths, Depth::F32)))) {
        return;
    }

    const auto keepsFlat = [&] {
        // Of a level. A flat image then rounds back to the level that it was.
        constexpr double kMostOnFlatImage = 0.4999;
        return !isFixed || roundingOf(recipe.x, work).onFlatImage + roundingOf(recipe.y, work).onFlatImage <=
                               kMostOnFlatImage / 255;
    };
    // Down first: its input is exact, so it errs less.
    for (const std::size_t i : {1, 0}) {
        AxisRecipe& axis = along(recipe, i);
        // Near an edge the sums of floats would no longer be exact on a flat image.
        if (!isFixed && axis.axis.border == Border::Renormalize) continue;
        const auto narrow = [&](Chain& chain) {
            const std::vector<Box>& boxes = *along(target, i).boxes;
            const double wideError = chain.sumError;
            chain.sumError = isFixed ? setUpShortSums(boxes, i == 1, chain.boxes) : errorOfFloatSums(boxes);
            chain.isNarrow = true;
            if (roundingOf(axis, work).onAnyImage <= along(shortcuts, i).budget.total() && keepsFlat())
                return;
            chain.sumError = wideError;
            chain.isNarrow = false;
        };
        match(axis.form, narrow, [](OneOf<Fir, CoarseGrid, BlockMoments>) {});
    }
}

}  // namespace extb
