// A chain as its kernels read it. Plain data only: see kernels/kernel_set.hpp.
#pragma once

namespace extb {

constexpr int kMaxBoxes = 8;

/// Inside a chain, fixed work has one bit less after the point: room for a difference of differences.
constexpr int kChainFractionBits = 6;

/// A chain of boxes, of which only the first has fractional ends. Each remembers its last `delay` inputs.
struct ChainBoxes {
    int count;
    int delay[kMaxBoxes];
    double endWeight[kMaxBoxes];

    // For running sums in 32-bit integers.
    int boxesPerShift;     ///< 1, or in fixed work 2
    int shift[kMaxBoxes];  ///< after each box; 0 within a pair
    float inputScale;      ///< float work only
    float outputScale;     ///< in fixed work from 1 to below 2

    // For block sums in doubles.
    double scale[kMaxBoxes];
};

}  // namespace extb
