#include "core/plan/narrow_chains.hpp"

#include "core/plan/forms/rules.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

/// Sets the multipliers of kernels/short_sums.hpp, and returns what those sums lose as a share of full scale.
/// Each product errs by half an integer. Only the last multiplier has an error of its own, as it makes up
/// for whatever the others are.
double setUpShortSums(const std::vector<Box>& boxes, bool readsBytes, ChainBoxes& out) {
    constexpr double kLargestShort = 32767;
    constexpr double kLargestSum = 2 * kLargestShort;  // the first box's ends may round up by one
    constexpr double kWhite = 255 << kFixedFractionBits;
    if (255.0 * boxes.front().taps > kLargestSum) return HUGE_VAL;

    const double endWeight = std::round(boxes.front().endWeight * kFixedWeightOne) / kFixedWeightOne;
    out.negatedEndWeight = static_cast<std::int16_t>(-endWeight * kFixedWeightOne);
    out.boxesPerShift = 1;
    const auto sumOf = [&](int k) { return Box{boxes[k].taps, k == 0 ? endWeight : 1}.sum(); };
    double error = 2 * std::abs(endWeight - boxes.front().endWeight) / sumOf(0);

    // What stands for white at each point, and the most that can be there: work may be brighter.
    double white = readsBytes ? 255 : kWhite;
    double most = readsBytes ? 255 : kLargestShort;
    const auto apply = [&](double multiplier) {
        white *= multiplier / kFixedWeightOne;
        most = std::round(most * multiplier / kFixedWeightOne);
        error += 0.5 / white;
        return static_cast<std::int16_t>(multiplier);
    };
    const auto scaleToFit = [&](double limit) {
        return apply(std::floor(std::floor(limit) / most * kFixedWeightOne));
    };

    // The first box also adds its two ends, as signed numbers.
    const double largestInput = kLargestSum / std::max(sumOf(0), 4.0);
    if (readsBytes) {
        out.inputMultiplier = static_cast<std::int16_t>(largestInput / most);
        white = most = most * out.inputMultiplier;
    } else {
        out.inputMultiplier = scaleToFit(largestInput);
    }
    if (endWeight < 1) error += 0.5 / (white * sumOf(0));
    for (int k = 0; k < out.count; ++k) {
        white *= sumOf(k);
        most = std::ceil(most * sumOf(k));
        out.multiplier[k] = k + 1 < out.count ? scaleToFit(kLargestSum / sumOf(k + 1))
                                              : apply(std::round(kWhite / white * kFixedWeightOne));
    }
    return error + std::abs(white / kWhite - 1);
}

/// What block sums lose in floats, as a share of the range. An addition rounds in proportion to the sum so
/// far, and the worst is one sum over all of a box. In the first box any input may be the whole range from
/// the pivot. After it, neighbours differ by at most the range over that box's width.
double errorOfFloatSums(const std::vector<Box>& boxes) {
    constexpr double kOtherRoundings = 5;  // a difference, its weight, their product, and two more additions
    constexpr double kAddingThePivot = 1;
    double roundings = 0;
    for (std::size_t k = 0; k < boxes.size(); ++k) {
        const double taps = boxes[k].taps;
        const double largestSum = k == 0 ? 1 : taps / (2 * boxes.front().sum());
        const double additions = (taps + 1) / (k == 0 ? 2 : 3);
        roundings += largestSum * (additions + kOtherRoundings) + kAddingThePivot;
    }
    return roundings * oneRounding(WorkType::Float);
}

/// Whether both axes of fixed work round by less than half a level together. A flat image then rounds back to
/// the level that it was.
bool keepsLevels(const Recipe& recipe) {
    const double error =
        roundingOf(recipe.x, WorkType::Fixed).onFlatImage + roundingOf(recipe.y, WorkType::Fixed).onFlatImage;
    return 255 * error <= 0.4999;
}

bool hasNarrowSums(Formats formats, const Axis& axis) {
    // Floats are exact only where all of a window is flat, and a renormalised one has zeros.
    return formats.work == WorkType::Fixed ||
           (formats.work == WorkType::Float && areBoth(formats.depths, Depth::F32) &&
            axis.border != Border::Renormalize);
}

}  // namespace

void narrowChains(Recipe& recipe, const Target& target, const Shortcuts& shortcuts) {
    if (target.hasLaterStages) return;
    const WorkType work = recipe.formats.work;
    const bool isFixed = work == WorkType::Fixed;
    // Down comes first: it reads the pixels themselves, and so errs less.
    for (const std::size_t i : {1, 0}) {
        AxisRecipe& axis = along(recipe, i);
        if (!hasNarrowSums(recipe.formats, axis.axis)) continue;
        const auto narrow = [&](Chain& chain) {
            const std::vector<Box>& boxes = *along(target, i).boxes;
            Chain wide = chain;
            chain.isNarrow = true;
            chain.sumError = isFixed ? setUpShortSums(boxes, i == 1, chain.boxes) : errorOfFloatSums(boxes);
            const bool fits = roundingOf(axis, work).onAnyImage <= along(shortcuts, i).budget.total();
            if (!fits || (isFixed && !keepsLevels(recipe))) chain = std::move(wide);
        };
        match(axis.form, narrow, [](OneOf<Fir, CoarseGrid, BlockMoments>) {});
    }
}

}  // namespace extb
