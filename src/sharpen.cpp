#include "opencv2/extbinomial/sharpen.hpp"

#include <cfloat>
#include <cmath>

#include "arguments.hpp"
#include "blur_image.hpp"
#include "settings.hpp"

namespace cv::extbinomial {

void blurSharpen(InputArray src, OutputArray dst, double sigma, double blurAmount, double sharpenAmount,
                 double threshold, int degree, int borderType) {
    using namespace detail;
    constexpr double kMaxAmount = 1e6;
    const auto checkAmount = [&](const char* name, double amount) {
        if (std::isnan(amount) || std::abs(amount) > kMaxAmount) {
            refuse(name, describe(amount), format("a number from %.0f to %.0f", -kMaxAmount, kMaxAmount),
                   Error::StsOutOfRange);
        }
    };
    checkPositiveSigma("sigma", sigma);
    checkAmount("blurAmount", blurAmount);
    checkAmount("sharpenAmount", sharpenAmount);
    if (!std::isfinite(threshold) || threshold < 0) {
        refuse("threshold", describe(threshold), "a finite number of 0 or more", Error::StsOutOfRange);
    }
    const Settings settings = Settings::fromSigma(sigma, sigma, degree, borderType);

    withMemoryError([&] {
        Source source(src, borderType);
        const double largestContrast = source.depth() == Depth::F64 ? DBL_MAX : FLT_MAX;
        const SharpenAmounts amounts{blurAmount - sharpenAmount, sharpenAmount,
                                     std::min(threshold, largestContrast)};
        const double largestShare = std::max(std::abs(amounts.ofContrast), std::abs(amounts.ofLimited));
        blurImage(source, settings.plan(source, largestShare > kMaxFixedSharpenAmount), dst, &amounts);
    });
}

}  // namespace cv::extbinomial
