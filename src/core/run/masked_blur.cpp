#include "core/run/functions.hpp"

#include "core/engine/pipeline.hpp"
#include "core/run/blur_image.hpp"
#include "core/run/overlap.hpp"

namespace extb {

MaskedBlur::MaskedBlur(double sigma, bool fill) : sigma_(sigma), fill_(fill) {
    checkPositiveSigma("sigma", sigma);
}

void MaskedBlur::checkMaskSize(Extent mask, Extent source) {
    if (mask != source) refuse("the size of mask", describe(mask), describe(source) + ", that of src");
}

void MaskedBlur::apply(const Machine& machine, const ImageView& source, const std::optional<ImageView>& mask,
                       const ImageView& target) const {
    const AxisRequest axis{GaussianShape{2 * radius() + 1, sigma_}, Border::Constant};
    Request request{axis, axis, {source.depth, source.depth}, {Accuracy::Given, kKernelError}, true};
    request.means = fill_ ? Means::InHoles : Means::AtValidSamples;
    const Recipe recipe = Filter::planOnce(request, {source.size.width, source.size.height});

    std::optional<SafePixels> maskPixels;
    if (mask) maskPixels.emplace(*mask, 0, 0).protectFrom(target);
    writeImage(machine, recipe, {source}, target,
               [&](const StageContext& context, const Image& image, Region region) {
                   return maskedStages(context, recipe, image, maskPixels ? &maskPixels->plane() : nullptr,
                                       region, fill_);
               });
}

}  // namespace extb
