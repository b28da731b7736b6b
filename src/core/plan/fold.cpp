#include "core/plan/fold.hpp"

#include <numeric>

namespace extb {

Index foldedSize(Index size, const Axis& axis) {
    const Index needed = axis.period() > 0 ? axis.period() : 2 * axis.length + 1;
    return std::min(size, needed + ((size - needed) & 1));  // the same parity keeps the middle
}

Fir foldTaps(const Fir& kernel, const Axis& axis, Span offsets) {
    Fir folded{std::vector<double>(static_cast<std::size_t>(offsets.size())), offsets.begin};
    const auto tapsAt = [&](Index offset) { return kernel.taps.begin() + (offset - kernel.first); };
    const Index period = axis.period();
    if (period == 1) {
        folded.taps.front() = std::reduce(kernel.taps.begin(), kernel.taps.end());
        return folded;
    }
    if (period > 0) {
        Index place = floorModulo(kernel.first - offsets.begin, period);
        for (const double tap : kernel.taps) {
            folded.taps[place] += tap;
            if (++place == period) place = 0;
        }
        return folded;
    }
    const Index end = kernel.first + kernel.size();
    const Span kept = offsets.clippedTo({kernel.first, end});
    if (!kept.empty()) {
        std::copy(tapsAt(kept.begin), tapsAt(kept.end), folded.taps.begin() + (kept.begin - offsets.begin));
    }
    if (axis.padsWithConstant() && axis.constant == 0) return folded;
    folded.taps.front() += std::reduce(kernel.taps.begin(), tapsAt(std::max(offsets.begin, kernel.first)));
    folded.taps.back() += std::reduce(tapsAt(std::min(offsets.end, end)), kernel.taps.end());
    return folded;
}

Fir foldKernel(const Fir& kernel, const Axis& axis) {
    const Index period = axis.period();
    const Index size = foldedSize(kernel.size(), axis);
    if (size == kernel.size()) return kernel;
    if (kernel.isAsymmetric) {
        const Index first = std::clamp(-size / 2, kernel.first, kernel.offsets().end - size);
        Fir folded = foldTaps(kernel, axis, {first, first + size});
        folded.isAsymmetric = true;
        return folded;
    }

    const Index first = kernel.first + (kernel.size() - size) / 2;
    Fir folded = foldTaps(kernel, axis, {first, first + size});
    if (period > 0 && size > period) folded.taps.front() /= 2;  // the two ends read the same pixel
    folded.isOdd = kernel.isOdd;
    std::transform(folded.taps.begin(), folded.taps.begin() + size / 2, folded.taps.rbegin(),
                   [&](double tap) { return kernel.isOdd ? -tap : tap; });
    if (kernel.isOdd) folded.taps[size / 2] = 0;
    if (size == 1 && kernel.isBlur()) folded.taps.front() = 1;
    return folded;
}

void cutEnds(Fir& kernel, Index count) {
    kernel.taps.erase(kernel.taps.end() - count, kernel.taps.end());
    kernel.taps.erase(kernel.taps.begin(), kernel.taps.begin() + count);
    kernel.first += count;
}

Fir trimTails(Fir kernel, double share) {
    // A blur weighs about 1 at most.
    if (kernel.taps.front() > share || !kernel.isBlur()) return kernel;
    const double sum = std::accumulate(kernel.taps.begin(), kernel.taps.end(), 0.0);
    Index cut = 0;
    double dropped = 0;
    for (; cut + 1 < kernel.terms() && dropped + 2 * kernel.taps[cut] <= share * sum; ++cut) {
        dropped += 2 * kernel.taps[cut];
    }
    if (cut == 0) return kernel;

    cutEnds(kernel, cut);
    for (double& tap : kernel.taps) tap *= sum / (sum - dropped);
    return kernel;
}

}  // namespace extb
