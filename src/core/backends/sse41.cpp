#include "core/backends/backend.hpp"

#if defined(EXTB_X86)

#include "core/backends/sse41.hpp"
#include "core/kernels/instantiate.hpp"

namespace extb {

KernelSet sse41Kernels(Formats formats) {
    return kernelsOf<sse41::Set>(formats);
}

}  // namespace extb

#endif
