#pragma once

#include "core/plan/target.hpp"

namespace extb {

/// For a finished recipe in floats, if it has the shape of a single pass and these keep its promise.
std::optional<SignedWeights> findSignedWeights(const Recipe& recipe, const Target& target);

}  // namespace extb
