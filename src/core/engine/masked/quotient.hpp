#pragma once

#include "core/engine/masked/faint_means.hpp"
#include "core/engine/masked/validity.hpp"

namespace extb {

/// Samples that are not valid are copied, but for those to `fill`.
struct Holes {
    const Validity* validity = nullptr;  ///< null if there are none
    bool fill = false;
    std::unique_ptr<FaintMeans> faint{};  ///< null if the stages can fill by themselves
};

/// Writes pixels: the sums over the weights. It keeps `ofWeights`, which those read.
StagePtr quotient(const StageContext& context, std::unique_ptr<const Image> ofWeights, Fraction fraction,
                  Holes holes);

}  // namespace extb
