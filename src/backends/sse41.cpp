#include "backends/sse41.hpp"

#include "backends/backend.hpp"
#include "kernels/instantiate.hpp"

namespace cv::extbinomial::detail {

KernelSet sse41Kernels(Depth depth, Lanes lanes) {
    return kernelsOf<sse41::Set>(depth, lanes);
}

}  // namespace cv::extbinomial::detail
