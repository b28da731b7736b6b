#include "core/backends/scalar.hpp"

#include "core/backends/backend.hpp"
#include "core/kernels/instantiate.hpp"

namespace extb {

KernelSet scalarKernels(Formats formats) {
    return kernelsOf<scalar::Set>(formats);
}

}  // namespace extb
