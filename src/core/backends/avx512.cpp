#include "core/backends/backend.hpp"

#if defined(EXTB_X86)

#include "core/backends/avx512.hpp"
#include "core/kernels/instantiate.hpp"

namespace extb {

KernelSet avx512Kernels(Formats formats) {
    return kernelsOf<avx512::Set>(formats);
}

}  // namespace extb

#endif
