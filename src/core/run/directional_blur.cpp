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

void DirectionalBlur::apply(const Machine& machine, const SourceView& source, const ImageView& target) const {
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
