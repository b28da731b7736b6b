#pragma once

#include <vector>

#include "engine/recipe.hpp"

namespace cv::extbinomial::detail {

/// A stage's weights in the form that the kernels of a lane type read.
class LaneWeights {
public:
    LaneWeights(const Fir& fir, Lanes lanes);
    LaneWeights(const Interpolation& interpolation, Lanes lanes);

    /// A blend that adds two rows.
    static LaneWeights forAdding(Lanes lanes) { return {Interpolation{1, 2, 0, {1.0, 1.0}}, lanes}; }

    SymmetricTaps taps() const { return {bytes_.data(), count_, spacing_, last_}; }
    /// The weights of the outputs `phases` of an interpolation's group.
    BlendTaps blend(Span phases) const {
        return {bytes_.data() + phases.begin * count_ * weightBytes_, count_,
                static_cast<int>(phases.size())};
    }

private:
    LaneWeights(Lanes lanes, int count, Index weights);
    void set(Index i, double weight);

    Lanes lanes_;
    int count_;
    Index spacing_ = 1;
    Index last_ = 0;
    Index weightBytes_;
    std::vector<Byte> bytes_;
};

}  // namespace cv::extbinomial::detail
