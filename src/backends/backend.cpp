#include "backends/backend.hpp"

#include <iterator>
#include <opencv2/core/utility.hpp>

namespace cv::extbinomial::detail {

const Backend kBackends[] = {
    {"scalar", 1, [] { return true; }, &scalarKernels},
#if defined(EXTBINOMIAL_X86)
    // OpenCV is asked because xsimd 8's own detection is wrong.
    {"sse4.1", 16, [] { return checkHardwareSupport(CV_CPU_SSE4_1); }, &sse41Kernels},
    {"avx2", 32, [] { return checkHardwareSupport(CV_CPU_AVX2) && checkHardwareSupport(CV_CPU_FMA3); },
     &avx2Kernels},
    {"avx512", 64, [] { return checkHardwareSupport(CV_CPU_AVX512_SKX); }, &avx512Kernels},
#elif defined(EXTBINOMIAL_ARM64)
    {"neon", 16, [] { return true; }, &neonKernels},
#endif
};

const int kBackendCount = static_cast<int>(std::size(kBackends));

}  // namespace cv::extbinomial::detail
