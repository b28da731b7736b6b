// A chain as its kernels read it. Plain data only: see kernels/kernel_set.hpp.
#pragma once

#include <cstdint>

namespace extb {

constexpr int kMaxBoxes = 8;

/// Inside a chain, fixed work has one bit less after the point: room for a difference of differences.
constexpr int kChainFractionBits = 6;

/// A chain of boxes, of which only the first has fractional ends. Each remembers about `delay` inputs.
struct ChainBoxes {
    int count;
    int delay[kMaxBoxes];
    double endWeight;

    // For running sums in 32-bit integers.
    int boxesPerShift;     ///< 1, or in fixed work 2
    int shift[kMaxBoxes];  ///< after each box; 0 within a pair
    float inputScale;      ///< float work only
    float outputScale;     ///< in fixed work from 1 to below 2

    // For running sums in 16 bits. The multipliers and the weight are in units of 2^-15.
    std::int16_t inputMultiplier;  ///< for bytes, a whole factor instead
    std::int16_t negatedEndWeight;
    std::int16_t multiplier[kMaxBoxes];  ///< after each box

    // For block sums.
    double scale[kMaxBoxes];
};

}  // namespace extb
