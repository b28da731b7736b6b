// Under LD_PRELOAD these take the place of OpenCV's own cv::GaussianBlur and cv::sepFilter2D.
#include <dlfcn.h>

#include <cstdlib>
#include <locale>
#include <opencv2/core/ocl.hpp>
#include <opencv2/imgproc.hpp>
#include <sstream>

#include "core/run/arguments.hpp"
#include "opencv/arrays.hpp"
#include "opencv/errors.hpp"
#include "opencv/gaussian_blur.hpp"
#include "opencv/separable_filter.hpp"

#if CV_VERSION_MAJOR > 4 || CV_VERSION_MINOR >= 11
#define HINT_PARAMETER , AlgorithmHint hint
#define HINT_ARGUMENT , hint
#define HINT hint
#else
#define HINT_PARAMETER
#define HINT_ARGUMENT
#define HINT 0
#endif

namespace cv {
namespace {

/// The next definition of our own symbol, whatever its mangled name is for this OpenCV.
template <class Function>
Function* findOpenCvs(Function* function, const std::string& name) {
    Dl_info ours{};
    const bool hasName = dladdr(reinterpret_cast<void*>(function), &ours) != 0 && ours.dli_sname != nullptr;
    void* next = hasName ? dlsym(RTLD_NEXT, ours.dli_sname) : nullptr;
    if (next == nullptr) {
        CV_Error(Error::StsError, "libextbinomial_preload cannot find OpenCV's own " + name);
    }
    return reinterpret_cast<Function*>(next);
}

bool isWithinLimits(InputArray src, Size ksize, double sigmaX, double sigmaY, int borderType) {
    using namespace extb;
    return !src.empty() && src.dims() <= 2 && extbinomial::detail::depthOf(src.depth()) &&
           borderOf(borderType) && std::max(ksize.width, ksize.height) <= kMaxKernelSize &&
           isOptionalSigma(sigmaX) && isOptionalSigma(sigmaY);
}

std::string valueOf(const char* variable) {
    const char* text = std::getenv(variable);
    return text != nullptr ? text : "";
}

bool readBitExactMode() {
    constexpr const char* kVariable = "EXTBINOMIAL_BITEXACT";
    const std::string value = valueOf(kVariable);
    if (!value.empty() && value != "0" && value != "1") {
        extb::refuse(kVariable, "\"" + value + "\"", "0 or 1");
    }
    return value == "1";
}

double readTolerance() {
    constexpr const char* kVariable = "EXTBINOMIAL_TOLERANCE";
    const std::string value = valueOf(kVariable);
    std::istringstream text(value);
    text.imbue(std::locale::classic());  // the program's may have a decimal comma
    double tolerance = 0;
    if (!value.empty() && !(text >> tolerance && text.eof() && tolerance >= 0)) {
        extb::refuse(kVariable, "\"" + value + "\"", "a share of the value range, such as 1e-4");
    }
    return tolerance;
}

struct Environment {
    bool isBitExact = readBitExactMode();
    double tolerance = readTolerance();
};

const Environment& environment() {
    static const Environment kRead;
    return kRead;
}

bool runsOnGpu(OutputArray dst) {
    return dst.isUMat() && ocl::useOpenCL();
}

/// False for a call that is left to OpenCV. Its bytes follow its own order of sums, so only it has them.
bool filterIfTaken(InputArray src, OutputArray dst, int ddepth, InputArray kernelX, InputArray kernelY,
                   extb::SeparableCall call) {
    if (runsOnGpu(dst) || environment().isBitExact) return false;
    call.tolerance = environment().tolerance;
    call.standsIn = true;
    std::optional<extbinomial::detail::SeparableOperation> operation;
    try {
        operation.emplace(src, ddepth, kernelX, kernelY, call);
    } catch (const extb::Error&) {
        return false;
    }
    operation->write(dst);
    return true;
}

}  // namespace

__attribute__((visibility("default"))) void GaussianBlur(InputArray src, OutputArray dst, Size ksize,
                                                         double sigmaX, double sigmaY,
                                                         int borderType HINT_PARAMETER) {
    if (runsOnGpu(dst) || !isWithinLimits(src, ksize, sigmaX, sigmaY, borderType)) {
        static const auto kOpenCvs = findOpenCvs(&GaussianBlur, "GaussianBlur");
        return kOpenCvs(src, dst, ksize, sigmaX, sigmaY, borderType HINT_ARGUMENT);
    }
    using namespace extbinomial::detail;
    withOpenCvErrors([&] {
        const int ours = environment().isBitExact ? extb::code::kHintBitExact : static_cast<int>(HINT);
        blurAsCalled(src, dst,
                     {extentOf(ksize), sigmaX, sigmaY, borderType, ours, environment().tolerance, true});
    });
}

__attribute__((visibility("default"))) void sepFilter2D(InputArray src, OutputArray dst, int ddepth,
                                                        InputArray kernelX, InputArray kernelY, Point anchor,
                                                        double delta, int borderType) {
    const bool isTaken = extbinomial::detail::withOpenCvErrors([&] {
        return filterIfTaken(src, dst, ddepth, kernelX, kernelY,
                             {{}, {}, anchor.x, anchor.y, delta, borderType});
    });
    if (isTaken) return;
    static const auto kOpenCvs = findOpenCvs(&sepFilter2D, "sepFilter2D");
    kOpenCvs(src, dst, ddepth, kernelX, kernelY, anchor, delta, borderType);
}

}  // namespace cv
