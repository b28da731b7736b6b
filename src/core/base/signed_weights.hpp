// Plain data only: see kernels/kernel_set.hpp.
#pragma once

#include <cstdint>

namespace extb {

/// More would overflow the registers, and seldom keep within a level.
constexpr int kMaxSignedTaps = 7;

/// What a single pass over bytes takes in place of two FIRs of any taps. They are weights of fixed work, each
/// axis scaled down by a power of two, so that no sum overflows and whole-number taps round nothing.
struct SignedWeights {
    std::int16_t across[kMaxSignedTaps];
    std::int16_t down[kMaxSignedTaps];  ///< negated
    std::int16_t toLevels;              ///< negated too, as it may weigh 1
    std::int16_t delta;
};

}  // namespace extb
