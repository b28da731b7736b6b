#include "core/engine/overflow.hpp"

#include <array>
#include <cfenv>
#include <cfloat>
#include <cmath>

namespace extb {

bool hasOverflowed() {
    if (std::fetestexcept(FE_OVERFLOW) == 0) return false;
    std::feclearexcept(FE_OVERFLOW);
    return true;
}

void mendOverflow(const Fir& fir, const std::function<const Byte*(Index)>& at, Byte* out, Index width) {
    constexpr Index kPiece = 256;
    const auto samplesOf = [&](Index tap) { return reinterpret_cast<const float*>(at(tap)); };
    auto* results = reinterpret_cast<float*>(out);
    const float* pivots = samplesOf(fir.size() / 2);
    // Only what has surely set the flag, so that no result depends on which others were summed with it.
    const auto isSpoiled = [&](Index x) {
        return !std::isfinite(results[x]) || (fir.hasPivot && std::abs(pivots[x]) > FLT_MAX / 2);
    };
    for (Index first = 0; first < width; ++first) {
        if (!isSpoiled(first)) continue;
        const Index count = std::min(kPiece, width - first);
        std::array<double, kPiece> sums{};
        for (Index t = 0; t < fir.size(); ++t) {
            const float* samples = samplesOf(t) + first;
            const double tap = fir.taps[t];
            for (Index i = 0; i < count; ++i) sums[i] += tap * samples[i];
        }
        for (Index i = 0; i < count; ++i) {
            const Index x = first + i;
            if (isSpoiled(x) && std::isfinite(sums[i])) results[x] = static_cast<float>(sums[i] + fir.delta);
        }
        first += count - 1;
    }
}

}  // namespace extb
