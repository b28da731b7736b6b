#include "backends/avx512.hpp"

#include "backends/backend.hpp"
#include "kernels/instantiate.hpp"

namespace cv::extbinomial::detail {

KernelSet avx512Kernels(Depth depth, Lanes lanes) {
    return kernelsOf<avx512::Set>(depth, lanes);
}

}  // namespace cv::extbinomial::detail
