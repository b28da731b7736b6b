#pragma once

#include <optional>

#include "core/engine/masked/fill_limit.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// Two stages that write the same region, in real work.
struct Fraction {
    StagePtr sums;
    StagePtr weights;
    std::shared_ptr<const Image> read{};  ///< what they need kept
};

/// Writes pixels: the sums over the weights. Samples that are not `valid` are copied, but for those to
/// `fill`.
StagePtr quotient(const StageContext& context, Fraction fraction, std::unique_ptr<ValidSamples> valid,
                  std::optional<FillReach> fill);

}  // namespace extb
