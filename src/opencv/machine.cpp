#include "opencv/machine.hpp"

#include <opencv2/core/utility.hpp>
#include <string_view>

namespace cv::extbinomial::detail {
namespace {

class ParallelFor final : public extb::Executor {
public:
    int threads() const override { return getNumThreads(); }
    void run(int count, const std::function<void(int)>& task) const override {
        parallel_for_(Range(0, count), [&task](const Range& range) {
            for (int i = range.start; i < range.end; ++i) task(i);
        });
    }
};

/// This is how OPENCV_CPU_DISABLE acts.
bool openCvPermits(const extb::Backend& backend) {
    const std::string_view name = backend.name;
    if (name == "sse4.1") return checkHardwareSupport(CV_CPU_SSE4_1);
    if (name == "avx2") return checkHardwareSupport(CV_CPU_AVX2) && checkHardwareSupport(CV_CPU_FMA3);
    return name != "avx512" || checkHardwareSupport(CV_CPU_AVX512_SKX);
}

extb::BackendSelector selector(&openCvPermits);

// OpenCV denies every feature while setUseOptimized is off, so it is asked before a program can turn that
// off.
[[maybe_unused]] const bool kAskedAtStart = !selector.available().empty();

}  // namespace

extb::BackendSelector& backendSelector() {
    return selector;
}

extb::Machine openCvMachine() {
    static const ParallelFor kExecutor;
    return {useOptimized() ? selector.active() : extb::kBackends[0], kExecutor};
}

}  // namespace cv::extbinomial::detail
