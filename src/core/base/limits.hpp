// Plain data only: see kernels/kernel_set.hpp.
#pragma once

namespace extb {

// What callers may ask for.
constexpr double kMaxSigma = 10000;
constexpr int kMaxKernelSize = 100001;
constexpr int kMaxOrder = 32;
constexpr int kMaxImageOrder = 4;
constexpr double kMaxSharpenAmount = 1e6;

/// Of a FIR that decimates. A longer one would have more terms than fixed work can round, over more rows than
/// the CPU's prefetcher follows.
constexpr int kMaxStride = 8;
/// The most inputs that an interpolation may blend, as the kernels keep them all in registers.
constexpr int kMaxBlendInputs = 6;
/// A block's moments. Larger blocks would need more, and cost more than they save.
constexpr int kMaxMoments = 20;
/// Floats have loops for each order up to this.
constexpr int kMostUnrolledMoments = 10;
/// With more, fixed work would round too much.
constexpr int kMaxFixedMoments = 5;
/// The running sums of a rim, but for doubles. Registers hold these in one pass.
constexpr int kMaxNarrowRimOrder = 5;
/// Whether a block's moment has a share in a term of a group's curve. Those of a high degree together are
/// below what the order leaves out.
static constexpr bool hasShare(int order, int moment, int term) {
    return moment + term <= order + (order + 2) / 3;
}
constexpr int kMaxBlockSize = 512;
/// With more, the rows that it remembers would not fit into 16 registers.
constexpr int kMaxSinglePassTaps = 5;
/// Whole weights add up to less. With this sum, half of what they make of bytes would be fixed work.
constexpr int kWholeWeightSum = 256;
/// x86 cannot weigh the sum of two bytes by more without saturating.
constexpr int kMaxIntegerWeight = 64;
/// The most that fixed work can multiply a column by.
constexpr double kMaxFixedColumnGain = 2.99;

}  // namespace extb
