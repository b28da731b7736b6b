#include "core/plan/fold.hpp"

#include <numeric>

namespace extb {

Index foldedSize(Index size, const Axis& axis) {
    const Index needed = axis.period() > 0 ? axis.period() : 2 * axis.length + 1;
    return std::min(size, needed + ((size - needed) & 1));  // the same parity keeps the middle
}

Fir foldKernel(Fir kernel, const Axis& axis) {
    const Index period = axis.period();
    const Index size = foldedSize(kernel.size(), axis);
    if (size == kernel.size()) return kernel;

    const Index cut = (kernel.size() - size) / 2;
    Fir folded{std::vector<double>(static_cast<std::size_t>(size)), kernel.first + cut};
    for (Index t = 0; t < kernel.size(); ++t) {
        const Index i = t - cut;
        if (period > 0) {
            folded.taps[floorModulo(i, period)] += kernel.taps[t];
        } else if (!axis.padsWithConstant() || axis.constant != 0 || (i >= 0 && i < size)) {
            folded.taps[std::clamp<Index>(i, 0, size - 1)] += kernel.taps[t];
        }
    }
    if (period > 0 && size > period) folded.taps.front() /= 2;  // the two ends read the same pixel
    folded.isOdd = kernel.isOdd;
    std::transform(folded.taps.begin(), folded.taps.begin() + size / 2, folded.taps.rbegin(),
                   [&](double tap) { return kernel.isOdd ? -tap : tap; });
    if (kernel.isOdd) folded.taps[size / 2] = 0;
    if (size == 1 && kernel.isBlur()) folded.taps.front() = 1;
    return folded;
}

Fir trimTails(Fir kernel, double share) {
    if (!kernel.isBlur()) return kernel;
    const double sum = std::accumulate(kernel.taps.begin(), kernel.taps.end(), 0.0);
    Index cut = 0;
    double dropped = 0;
    for (; cut + 1 < kernel.terms() && dropped + 2 * kernel.taps[cut] <= share * sum; ++cut) {
        dropped += 2 * kernel.taps[cut];
    }
    if (cut == 0) return kernel;

    kernel.taps.erase(kernel.taps.end() - cut, kernel.taps.end());
    kernel.taps.erase(kernel.taps.begin(), kernel.taps.begin() + cut);
    kernel.first += cut * kernel.spacing;
    for (double& tap : kernel.taps) tap *= sum / (sum - dropped);
    return kernel;
}

}  // namespace extb
