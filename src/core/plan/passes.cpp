#include "core/plan/passes.hpp"

#include <array>

#include "core/plan/signed_weights.hpp"
#include "core/plan/whole_weights.hpp"

namespace extb {
namespace {

/// Whether it is an image's, with plain centred FIRs of one size.
bool hasSinglePassShape(const Recipe& recipe) {
    // Gains are applied to its pixels, so those must be work.
    const bool takesGains = recipe.formats.depths.output == depthOfWork(recipe.formats.work);
    const auto sizeOf = [&](const AxisRecipe& axis) -> Index {
        const Fir* fir = axis.directFir();
        const bool isPlain = fir != nullptr && !fir->isOdd && !fir->isAsymmetric && !fir->hasPivot &&
                             (takesGains || !axis.renormalization) && axis.axis.constant == 0 &&
                             fir->size() == 1 - 2 * fir->first &&
                             !(recipe.formats.work == WorkType::Float && isFaint(fir->taps.front()));
        return isPlain ? fir->size() : 0;
    };
    const Index size = sizeOf(recipe.x);
    return 3 <= size && size <= kMaxSinglePassTaps && sizeOf(recipe.y) == size && recipe.outer.empty() &&
           recipe.formats.depths.input == recipe.formats.depths.output;
}

bool suitsWidenedPass(const Recipe& recipe, const Target& target) {
    const Formats formats = recipe.formats;
    return target.hasGivenTaps && target.delta == 0 && formats.depths.input == Depth::U8 &&
           formats.depths.output == Depth::F32 && formats.work == WorkType::Float &&
           recipe.x.plainSize() == 3 && recipe.y.plainSize() == 3;
}

bool isBinomial(const AxisRecipe& axis) {
    constexpr std::array kThree{0.25, 0.5, 0.25};
    constexpr std::array kFive{0.0625, 0.25, 0.375, 0.25, 0.0625};
    const std::vector<double>& taps = axis.directFir()->taps;
    return std::equal(taps.begin(), taps.end(), kThree.begin(), kThree.end()) ||
           std::equal(taps.begin(), taps.end(), kFive.begin(), kFive.end());
}

Passes singlePassOf(const Recipe& recipe) {
    if (recipe.wholeWeights) return Passes::SingleWhole;
    const Depth depth = recipe.formats.depths.input;
    if ((depth == Depth::U8 || depth == Depth::U16) && isBinomial(recipe.x) && isBinomial(recipe.y)) {
        return Passes::SingleBinomial;
    }
    const bool hasKernel = depth != Depth::U8 && recipe.formats.work == usualWork(sampleBytes(depth));
    return hasKernel ? Passes::SingleReal : Passes::EachAxis;
}

bool suitsColumnPass(const Recipe& recipe, const Lengths& lengths) {
    // With shorter rows of floats the second pass costs a tenth more time, and saves little memory.
    constexpr double kLeastFloatSamples = 16384;
    const std::size_t outermost = axisCount(recipe) - 1;
    auto rowSamples = static_cast<double>(lengths.channels);
    for (std::size_t i = 0; i < outermost; ++i) rowSamples *= static_cast<double>(along(lengths, i));
    const Formats formats = recipe.formats;
    const AxisRecipe& first = along(recipe, outermost);
    return first.moments() != nullptr && first.axis.constant == 0 &&
           formats.depths.output == depthOfWork(formats.work) &&
           (formats.work == WorkType::Double || rowSamples >= kLeastFloatSamples);
}

}  // namespace

void choosePasses(Recipe& recipe, const Target& target, const Lengths& lengths) {
    if (target.hasLaterStages || recipe.lastStep) return;
    if (target.hasGivenTaps) recipe.signedWeights = findSignedWeights(recipe, target);
    if (recipe.signedWeights) {
        recipe.passes = Passes::SingleSigned;
    } else if (suitsWidenedPass(recipe, target)) {
        recipe.passes = Passes::SingleWidened;
        for (AxisRecipe* axis : {&recipe.x, &recipe.y}) std::get<Fir>(axis->form).isAsymmetric = true;
    } else if (target.delta == 0 && hasSinglePassShape(recipe)) {
        if (target.x.bell && !(isBinomial(recipe.x) && isBinomial(recipe.y))) {
            recipe.wholeWeights = findWholeWeights(recipe, target.tolerance);
        }
        recipe.passes = singlePassOf(recipe);
    } else if (suitsColumnPass(recipe, lengths)) {
        recipe.passes = Passes::ColumnsFirst;
    }
}

}  // namespace extb
