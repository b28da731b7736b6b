#include "backends/avx2.hpp"

#include "backends/backend.hpp"
#include "kernels/instantiate.hpp"

namespace cv::extbinomial::detail {

KernelSet avx2Kernels(Depth depth, Lanes lanes) {
    return kernelsOf<avx2::Set>(depth, lanes);
}

}  // namespace cv::extbinomial::detail
