#include "core/backends/backend.hpp"

#if defined(EXTB_ARM64)

#include "core/backends/neon.hpp"
#include "core/kernels/instantiate.hpp"

namespace extb {

KernelSet neonKernels(Formats formats) {
    return kernelsOf<neon::Set>(formats);
}

}  // namespace extb

#endif
