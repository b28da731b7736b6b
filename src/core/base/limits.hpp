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
/// Likewise a block's moments.
constexpr int kMaxMoments = 6;
/// The numbers of moments that kernels are built for, in fixed, float and double work. Each is slow to
/// compile.
constexpr int kFewestMomentsIn[] = {2, 2, 5};
constexpr int kMostMomentsIn[] = {4, kMaxMoments, 5};
/// The kernels keep a group's unfinished outputs on the stack.
constexpr int kMaxBlockSize = 64;
/// The most that fixed work can multiply a column by.
constexpr double kMaxFixedColumnGain = 2.99;

}  // namespace extb
