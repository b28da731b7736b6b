#pragma once

#include <vector>

#include "core/base/axis_forms.hpp"
#include "core/kernels/kernel_set.hpp"

namespace extb {

inline Index weightBytes(WorkType work) {
    return work == WorkType::Double ? 8 : 4;
}

/// Writes one weight as the kernels of `work` read it.
void storeWeight(double weight, WorkType work, Byte* to);

/// A stage's weights in the form that the kernels of a work type read.
class WorkWeights {
public:
    /// Without the `skipped` taps at each end.
    WorkWeights(const Fir& fir, WorkType work, Index skipped = 0);
    /// `width` weights for each output.
    WorkWeights(const std::vector<double>& weights, int width, WorkType work);
    WorkWeights(const Interpolation& interpolation, WorkType work)
        : WorkWeights(interpolation.weights, interpolation.inputs, work) {}

    FirTaps taps() const {
        return {bytes_.data(), count_,     last_,         isOdd_, roundsOnce_,
                hasPivot_,     isNegated_, isAsymmetric_, delta_};
    }
    /// The weights of the outputs `phases` of an interpolation's group.
    BlendTaps blend(Span phases) const {
        return {bytes_.data() + phases.begin * count_ * weightBytes(work_), count_,
                static_cast<int>(phases.size())};
    }

private:
    void setIntegerTerms(const Fir& fir);
    void set(Index i, double weight) { storeWeight(weight, work_, bytes_.data() + i * weightBytes(work_)); }

    WorkType work_;
    int count_;
    Index last_ = 0;
    bool isOdd_ = false;
    bool roundsOnce_ = false;
    bool hasPivot_ = false;
    bool isNegated_ = false;
    bool isAsymmetric_ = false;
    double delta_ = 0;
    std::vector<Byte> bytes_;
};

}  // namespace extb
