#include "core/backends/backend.hpp"

#include <iterator>

#include "core/backends/cpu.hpp"

namespace extb {

const Backend kBackends[] = {
    {"scalar", 1, [] { return true; }, &scalarKernels},
#if defined(EXTB_X86)
#ifndef EXTB_WITHOUT_SSE41
    {"sse4.1", 16, [] { return x86Features().sse41; }, &sse41Kernels},
#endif
#ifndef EXTB_WITHOUT_AVX2
    {"avx2", 32, [] { return x86Features().avx2; }, &avx2Kernels},
#endif
#ifndef EXTB_WITHOUT_AVX512
    {"avx512", 64, [] { return x86Features().avx512; }, &avx512Kernels},
#endif
#elif defined(EXTB_ARM64)
    {"neon", 16, [] { return true; }, &neonKernels},
#endif
};

const int kBackendCount = static_cast<int>(std::size(kBackends));

const Backend& backendFor(const Backend& backend, Index rowSamples) {
    EXTB_ASSERT(rowSamples >= 1);
    const Backend* fitting = &backend;
    while (fitting->minWidth > rowSamples) --fitting;
    return *fitting;
}

}  // namespace extb
