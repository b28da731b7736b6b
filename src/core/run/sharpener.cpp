#include "core/run/functions.hpp"

#include <cfloat>
#include <cmath>

#include "core/backends/float_mode.hpp"
#include "core/run/blur_image.hpp"

namespace extb {
namespace {

void checkAmount(const char* name, double amount) {
    if (std::isnan(amount) || std::abs(amount) > kMaxSharpenAmount) {
        refuse(name, describe(amount),
               "a number from " + describe(-kMaxSharpenAmount) + " to " + describe(kMaxSharpenAmount),
               Fault::OutOfRange);
    }
}

SharpenAmounts checkedAmounts(double blurAmount, double sharpenAmount, double threshold) {
    checkAmount("blurAmount", blurAmount);
    checkAmount("sharpenAmount", sharpenAmount);
    checkAtLeast("threshold", threshold, 0);
    const FloatModeScope floatMode;
    return {blurAmount - sharpenAmount, sharpenAmount, threshold};
}

Settings settingsFor(const SharpenAmounts& amounts, double sigma, int degree, int borderType,
                     double tolerance) {
    checkPositiveSigma("sigma", sigma);
    const double largestShare = std::max(std::abs(amounts.ofContrast), std::abs(amounts.ofLimited));
    return Settings::fromSigma(sigma, sigma, degree, borderType, tolerance)
        .forLaterStages(largestShare > kMaxFixedSharpenAmount ? WorkType::Float : WorkType::Fixed);
}

}  // namespace

Sharpener::Sharpener(double sigma, double blurAmount, double sharpenAmount, double threshold, int degree,
                     int borderType, double tolerance)
    : amounts_(checkedAmounts(blurAmount, sharpenAmount, threshold)),
      filter_(settingsFor(amounts_, sigma, degree, borderType, tolerance)) {}

void Sharpener::apply(const Machine& machine, const SourceView& source, const ImageView& target) const {
    SharpenAmounts amounts = amounts_;
    if (target.depth != Depth::F64) amounts.threshold = std::min<double>(amounts.threshold, FLT_MAX);
    blurImage(machine, *filter_.recipeFor({target.depth, target.depth}, source.wholeSize, target.channels),
              source, target, &amounts);
}

}  // namespace extb
