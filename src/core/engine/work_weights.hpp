#pragma once

#include <vector>

#include "core/base/axis_forms.hpp"
#include "core/kernels/kernel_set.hpp"

namespace extb {

/// A stage's weights in the form that the kernels of a work type read.
class WorkWeights {
public:
    WorkWeights(const Fir& fir, WorkType work);
    WorkWeights(const Interpolation& interpolation, WorkType work);

    /// A blend that adds two rows.
    static WorkWeights forAdding(WorkType work) { return {Interpolation{1, 2, 0, {1.0, 1.0}}, work}; }

    SymmetricTaps taps() const { return {bytes_.data(), count_, spacing_, last_}; }
    /// The weights of the outputs `phases` of an interpolation's group.
    BlendTaps blend(Span phases) const {
        return {bytes_.data() + phases.begin * count_ * weightBytes_, count_,
                static_cast<int>(phases.size())};
    }

private:
    WorkWeights(WorkType work, int count, Index weights);
    void set(Index i, double weight);

    WorkType work_;
    int count_;
    Index spacing_ = 1;
    Index last_ = 0;
    Index weightBytes_;
    std::vector<Byte> bytes_;
};

}  // namespace extb
