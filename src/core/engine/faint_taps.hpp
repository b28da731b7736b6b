// Outer taps that are too light for a float, though a bright sample would show through them. They are scaled
// up and summed apart, and the sum is scaled down.
#pragma once

#include "core/engine/context.hpp"

namespace extb {

class FaintTaps {
public:
    /// Of `fir` in rows of `width` samples, if those are floats.
    FaintTaps(const StageContext& context, const Fir& fir, Index width, bool writesFloats);

    /// At each end.
    Index count() const { return static_cast<Index>(weights_.size()); }

    /// Adds what `sum(taps, to)` makes of them to a row.
    template <class Sum>
    void addTo(Byte* row, const Sum& sum) const {
        sum(FirTaps{weights_.data(), static_cast<int>(2 * count()), last_, isOdd_, false, false, false},
            sums_.data());
        addSums(reinterpret_cast<float*>(row));
    }

private:
    void addSums(float* row) const;

    std::vector<float> weights_;
    Index last_;
    bool isOdd_;
    Index width_;
    Scratch::Buffer sums_;
};

}  // namespace extb
