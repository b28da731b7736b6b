// Under LD_PRELOAD this takes the place of OpenCV's own cv::GaussianBlur.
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

using Signature = decltype(&GaussianBlur);

/// The next definition of our own symbol, whatever its mangled name is for this OpenCV.
Signature findOpenCvs() {
    Dl_info ours{};
    const bool hasName =
        dladdr(reinterpret_cast<void*>(&GaussianBlur), &ours) != 0 && ours.dli_sname != nullptr;
    void* next = hasName ? dlsym(RTLD_NEXT, ours.dli_sname) : nullptr;
    if (next == nullptr) {
        CV_Error(Error::StsError, "libextbinomial_preload cannot find OpenCV's own GaussianBlur");
    }
    return reinterpret_cast<Signature>(next);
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

}  // namespace

__attribute__((visibility("default"))) void GaussianBlur(InputArray src, OutputArray dst, Size ksize,
                                                         double sigmaX, double sigmaY,
                                                         int borderType HINT_PARAMETER) {
    const bool runsOnGpu = dst.isUMat() && ocl::useOpenCL();
    if (runsOnGpu || !isWithinLimits(src, ksize, sigmaX, sigmaY, borderType)) {
        static const Signature kOpenCvs = findOpenCvs();
        return kOpenCvs(src, dst, ksize, sigmaX, sigmaY, borderType HINT_ARGUMENT);
    }
    using namespace extbinomial::detail;
    withOpenCvErrors([&] {
        static const bool kIsBitExact = readBitExactMode();
        static const double kTolerance = readTolerance();
        const int ours = kIsBitExact ? extb::code::kHintBitExact : static_cast<int>(HINT);
        blurAsCalled(src, dst, {extentOf(ksize), sigmaX, sigmaY, borderType, ours, kTolerance, true});
    });
}

}  // namespace cv
