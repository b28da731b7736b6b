#include "core/plan/signed_weights.hpp"

namespace extb {
namespace {

/// The least power of two that brings the summed magnitude to 1 or less, and each tap below that.
double scaleOf(const Fir& fir) {
    const double least =
        std::max({magnitudeOf(fir), heaviestOf(fir.taps) * (1 + 2.0 / kFixedWeightOne), 1.0});
    return std::exp2(std::ceil(std::log2(least)));
}

std::int16_t fixedWeightOf(double weight) {
    return static_cast<std::int16_t>(std::lround(weight * kFixedWeightOne));
}

}  // namespace

std::optional<SignedWeights> findSignedWeights(const Recipe& recipe, const Target& target) {
    const Depths depths = recipe.formats.depths;
    const Index size = recipe.x.plainSize();
    if (recipe.formats.work != WorkType::Float || depths.input != Depth::U8 ||
        (depths.output != Depth::U8 && depths.output != Depth::S16) || size < 3 || size > kMaxSignedTaps ||
        recipe.y.plainSize() != size || !areWhole({target.delta})) {
        return std::nullopt;
    }
    const Fir& across = *recipe.x.directFir();
    const Fir& down = *recipe.y.directFir();
    const double scale = scaleOf(across) * scaleOf(down);
    const double levelsOfLastBit = scale / (1 << kFixedFractionBits);
    const double range = 255 * target.x.gain.value_or(1) * target.y.gain.value_or(1);
    // Each weight and each product is rounded by half a bit.
    const double error =
        target.tolerance.promise().isExact ? 0 : 2 * static_cast<double>(size) * levelsOfLastBit;
    if (levelsOfLastBit > 1 || error > 2 * target.tolerance.total() * range ||
        range + 1 + std::abs(target.delta) > INT16_MAX) {
        return std::nullopt;
    }
    SignedWeights weights{{}, {}, fixedWeightOf(-levelsOfLastBit), static_cast<std::int16_t>(target.delta)};
    for (Index t = 0; t < size; ++t) {
        weights.across[t] = fixedWeightOf(across.taps[t] / scaleOf(across));
        weights.down[t] = fixedWeightOf(-down.taps[t] / scaleOf(down));
    }
    return weights;
}

}  // namespace extb
