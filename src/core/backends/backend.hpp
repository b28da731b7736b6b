// The back ends in this build. Plain data only: see kernels/kernel_set.hpp.
#pragma once

#include "core/backends/architecture.hpp"
#include "core/kernels/kernel_set.hpp"

namespace extb {

/// Rows of fewer samples get no vectors of bytes, and only the narrowest of floats.
constexpr Index kLeastVectorSamples = 16;

struct Backend {
    const char* name;
    Index minWidth;  ///< samples in the shortest row that its kernels take
    bool (*isSupported)();
    KernelSet (*kernels)(Formats formats);
};

/// Slowest first, starting with scalar. A CPU that runs one runs all before it.
extern const Backend kBackends[];
extern const int kBackendCount;

/// `backend`, which is one of kBackends, or for rows shorter than its vectors a narrower one.
const Backend& backendFor(const Backend& backend, Index rowSamples);

KernelSet scalarKernels(Formats formats);
KernelSet sse41Kernels(Formats formats);
KernelSet avx2Kernels(Formats formats);
KernelSet avx512Kernels(Formats formats);
KernelSet neonKernels(Formats formats);

}  // namespace extb
