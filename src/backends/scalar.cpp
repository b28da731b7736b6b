#include "backends/scalar.hpp"

#include "backends/backend.hpp"
#include "kernels/instantiate.hpp"

namespace cv::extbinomial::detail {

KernelSet scalarKernels(Depth depth, Lanes lanes) {
    return kernelsOf<scalar::Set>(depth, lanes);
}

}  // namespace cv::extbinomial::detail
