#include "core/run/functions.hpp"

#include <cmath>

#include "core/backends/float_mode.hpp"
#include "core/engine/pipeline.hpp"
#include "core/run/blur_image.hpp"

namespace extb {
namespace {

double checkedAxisSigma(const char* name, double sigma) {
    constexpr double kLeast = 0.5;
    if (std::isnan(sigma) || sigma < kLeast || sigma > kMaxSigma) {
        refuse(name, describe(sigma), "a number from " + describe(kLeast) + " to " + describe(kMaxSigma),
               Fault::OutOfRange);
    }
    return sigma;
}

}  // namespace

DirectionalBlur::DirectionalBlur(double sigmaAlong, double sigmaAcross, double angle, int borderType)
    : ellipse_{checkedAxisSigma("sigmaAlong", sigmaAlong), checkedAxisSigma("sigmaAcross", sigmaAcross),
               angle},
      border_(checkedBorder(borderType)) {
    if (!std::isfinite(angle)) {
        refuse("angle", describe(angle), "a finite number of degrees", Fault::OutOfRange);
    }
}

void DirectionalBlur::checkImage(const ImageView& image) const {
    // No square image of up to four channels is refused.
    constexpr double kAlwaysAllowed = 4e8;
    constexpr double kTimesTheImage = 256;
    const FloatModeScope floatMode;
    const double pixels = static_cast<double>(image.size.width) * static_cast<double>(image.size.height);
    const double allowed = std::max(kAlwaysAllowed, kTimesTheImage * pixels * image.channels);
    const double border = ellipse_.borderPixels(image.size) * image.channels;
    if (border <= allowed) return;
    const bool isAlong = ellipse_.sigmaAlong >= ellipse_.sigmaAcross;
    refuse(isAlong ? "sigmaAlong" : "sigmaAcross",
           describe(std::max(ellipse_.sigmaAlong, ellipse_.sigmaAcross)) + ", too long for an image of " +
               describe(image.size) + " x " + std::to_string(image.channels),
           "an ellipse that reads at most " + describe(allowed) + " samples of the border, and this reads " +
               describe(std::round(border)),
           Fault::OutOfRange);
}

void DirectionalBlur::apply(const Machine& machine, const SourceView& source, const ImageView& target) const {
    checkImage(source.image);
    const DirectionalRecipe recipe = [&] {
        const FloatModeScope floatMode;
        return planDirectional(ellipse_, target.depth, border_, source.wholeSize);
    }();
    writeImage(machine, boundsOf(recipe), source, target,
               [&](const StageContext& context, const Image& image, Region region) {
                   return border_ == Border::Renormalize
                              ? renormalizedDirectionalStages(context, recipe, image, region)
                              : directionalStages(context, recipe, image, region, Output::Pixels);
               });
}

}  // namespace extb
