#pragma once

#include "core/engine/masked/validity.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// Two stages that write the same region, in real work.
struct Fraction {
    std::unique_ptr<const Image> ofWeights;  ///< what `weights` reads
    StagePtr sums;
    StagePtr weights;
};

/// Samples that are not valid are copied, but for those to `fill`.
struct Holes {
    const Validity* validity = nullptr;  ///< null if there are none
    bool fill = false;
};

/// Writes pixels: the sums over the weights.
StagePtr quotient(const StageContext& context, Fraction fraction, Holes holes);

}  // namespace extb
