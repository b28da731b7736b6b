// The back ends in this build. Plain data only: see kernel_set.hpp.
#pragma once

#include "kernels/kernel_set.hpp"

namespace cv::extbinomial::detail {

struct Backend {
    const char* name;
    Index minWidth;  ///< samples in the shortest row that its kernels take
    bool (*isSupported)();
    KernelSet (*kernels)(Depth depth, Lanes lanes);
};

/// Slowest first, starting with scalar.
extern const Backend kBackends[];
extern const int kBackendCount;

KernelSet scalarKernels(Depth depth, Lanes lanes);
KernelSet sse41Kernels(Depth depth, Lanes lanes);
KernelSet avx2Kernels(Depth depth, Lanes lanes);
KernelSet avx512Kernels(Depth depth, Lanes lanes);
KernelSet neonKernels(Depth depth, Lanes lanes);

}  // namespace cv::extbinomial::detail
