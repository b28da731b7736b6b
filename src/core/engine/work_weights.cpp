#include "core/engine/work_weights.hpp"

#include <cstring>

namespace extb {

WorkWeights::WorkWeights(WorkType work, int count, Index weights)
    : work_(work),
      count_(count),
      weightBytes_(work == WorkType::Double ? 8 : 4),
      bytes_(static_cast<std::size_t>(weights * weightBytes_)) {}

WorkWeights::WorkWeights(const Fir& fir, WorkType work)
    : WorkWeights(work, static_cast<int>(fir.size()), fir.terms()) {
    spacing_ = fir.spacing;
    last_ = fir.offsetOf(fir.size() - 1);
    for (Index t = 0; t < fir.terms(); ++t) {
        const bool weighsAMean = work == WorkType::Fixed && t < fir.size() / 2;
        set(t, fir.taps[t] * (weighsAMean ? 2 : 1));
    }
}

WorkWeights::WorkWeights(const Interpolation& interpolation, WorkType work)
    : WorkWeights(work, interpolation.inputs, static_cast<Index>(interpolation.weights.size())) {
    Index i = 0;
    for (const double weight : interpolation.weights) set(i++, weight);
}

void WorkWeights::set(Index i, double weight) {
    const auto put = [&](auto value) { std::memcpy(bytes_.data() + i * weightBytes_, &value, sizeof value); };
    switch (work_) {
        case WorkType::Fixed:  // the planner has made these whole numbers; see FixedMath::Weight for the form
            put(static_cast<std::uint16_t>(static_cast<int>(-weight * kFixedWeightOne)) * 0x10001U);
            break;
        case WorkType::Float:
            put(static_cast<float>(weight));
            break;
        case WorkType::Double:
            put(weight);
            break;
    }
}

}  // namespace extb
