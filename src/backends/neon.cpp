#include "backends/neon.hpp"

#include "backends/backend.hpp"
#include "kernels/instantiate.hpp"

namespace cv::extbinomial::detail {

KernelSet neonKernels(Depth depth, Lanes lanes) {
    return kernelsOf<neon::Set>(depth, lanes);
}

}  // namespace cv::extbinomial::detail
