#include "engine/lane_weights.hpp"

#include <cstring>

namespace cv::extbinomial::detail {

LaneWeights::LaneWeights(Lanes lanes, int count, Index weights)
    : lanes_(lanes),
      count_(count),
      weightBytes_(lanes == Lanes::Double ? 8 : 4),
      bytes_(static_cast<std::size_t>(weights * weightBytes_)) {}

LaneWeights::LaneWeights(const Fir& fir, Lanes lanes)
    : LaneWeights(lanes, static_cast<int>(fir.size()), fir.terms()) {
    spacing_ = fir.spacing;
    last_ = fir.offsetOf(fir.size() - 1);
    for (Index t = 0; t < fir.terms(); ++t) {
        const bool weighsAMean = lanes == Lanes::Fixed && t < fir.size() / 2;
        set(t, fir.taps[t] * (weighsAMean ? 2 : 1));
    }
}

LaneWeights::LaneWeights(const Interpolation& interpolation, Lanes lanes)
    : LaneWeights(lanes, interpolation.inputs, static_cast<Index>(interpolation.weights.size())) {
    Index i = 0;
    for (const double weight : interpolation.weights) set(i++, weight);
}

void LaneWeights::set(Index i, double weight) {
    const auto put = [&](auto value) { std::memcpy(bytes_.data() + i * weightBytes_, &value, sizeof value); };
    switch (lanes_) {
        case Lanes::Fixed:  // the planner has made these whole numbers; see FixedMath::Weight for the form
            put(static_cast<std::uint16_t>(static_cast<int>(-weight * kFixedWeightOne)) * 0x10001U);
            break;
        case Lanes::Float:
            put(static_cast<float>(weight));
            break;
        case Lanes::Double:
            put(weight);
            break;
    }
}

}  // namespace cv::extbinomial::detail
