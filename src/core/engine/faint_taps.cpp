#include "core/engine/faint_taps.hpp"

#include <cfloat>

namespace extb {

FaintTaps::FaintTaps(const StageContext& context, const Fir& fir, Index width, bool writesFloats)
    : last_(fir.size() - 1), isOdd_(fir.isOdd), width_(width) {
    while (writesFloats && !fir.isAsymmetric && count() < fir.size() / 2 && isFaint(fir.taps[count()])) {
        weights_.push_back(static_cast<float>(fir.taps[count()] / FLT_MIN));
    }
    if (count() > 0) sums_ = context.scratch.reserve(width * Index{sizeof(float)});
}

void FaintTaps::addSums(float* row) const {
    const auto* sums = reinterpret_cast<const float*>(sums_.data());
    for (Index x = 0, width = width_; x < width; ++x) row[x] += sums[x] * FLT_MIN;
}

}  // namespace extb
