#include "core/backends/backend.hpp"

#if defined(EXTB_X86)

#include "core/backends/avx2.hpp"
#include "core/kernels/instantiate.hpp"

namespace extb {

KernelSet avx2Kernels(Formats formats) {
    return kernelsOf<avx2::Set>(formats);
}

}  // namespace extb

#endif
