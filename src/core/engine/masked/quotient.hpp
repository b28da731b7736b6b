#pragma once

#include "core/engine/masked/originals.hpp"

namespace extb {

/// Two stages that write the same region, in real work.
struct Fraction {
    StagePtr sums;
    StagePtr weights;
};

/// Writes pixels: the sums over the weights. It keeps `ofWeights`, which those read. `originals` is null if
/// there are no holes.
StagePtr quotient(const StageContext& context, std::unique_ptr<const Image> ofWeights, Fraction fraction,
                  std::unique_ptr<const Originals> originals);

}  // namespace extb
