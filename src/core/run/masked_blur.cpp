#include "core/run/functions.hpp"

#include "core/engine/pipeline.hpp"
#include "core/run/blur_image.hpp"
#include "core/run/overlap.hpp"

namespace extb {

namespace {

bool readsAllOf(const AxisRecipe& usual, const AxisRecipe& faithful) {
    for (Index i = 0; i < usual.factor(); ++i) {
        if (!usual.inputFor({i, i + 1}).covers(faithful.inputFor({i, i + 1}))) return false;
    }
    return true;
}

MaskedRecipe planMasked(Request request, const Lengths& lengths, bool fill) {
    request.means = Means::AtValidSamples;
    Recipe usual = Filter::planOnce(request, lengths);
    if (!fill) return {std::move(usual)};
    request.means = Means::InHoles;
    Recipe faithful = Filter::planOnce(request, lengths);
    // Block moments have negative weights, so in floats a faint mean would round by 1e-5 of its magnitude.
    const bool isDirect = faithful.x.directFir() != nullptr && faithful.y.directFir() != nullptr;
    if (!isDirect && faithful.formats.work == WorkType::Float && request.depths.input != Depth::U8) {
        request.needsDoubles = true;
        faithful = Filter::planOnce(request, lengths);
    }
    const bool hasGrid = usual.x.factor() > 1 || usual.y.factor() > 1;
    if (hasGrid && usual.formats.work <= faithful.formats.work && readsAllOf(usual.x, faithful.x) &&
        readsAllOf(usual.y, faithful.y)) {
        return {std::move(usual), true, std::move(faithful)};
    }
    return {std::move(faithful), true};
}

}  // namespace

MaskedBlur::MaskedBlur(double sigma, bool fill) : sigma_(sigma), fill_(fill) {
    checkPositiveSigma("sigma", sigma);
}

void MaskedBlur::checkMaskSize(Extent mask, Extent source) {
    if (mask != source) refuse("the size of mask", describe(mask), describe(source) + ", that of src");
}

void MaskedBlur::apply(const Machine& machine, const ImageView& source, const std::optional<ImageView>& mask,
                       const ImageView& target) const {
    const AxisRequest axis{GaussianShape{2 * radius() + 1, sigma_}, Border::Constant};
    const MaskedRecipe recipe =
        planMasked({axis, axis, {source.depth, source.depth}, {Accuracy::Given, kKernelError}, true},
                   {source.size.width, source.size.height}, fill_);

    const KernelSet ofFaint = backendFor(machine.backend, source.size.width * source.channels)
                                  .kernels((recipe.ofFaint ? *recipe.ofFaint : recipe.usual).formats);

    std::optional<SafePixels> maskPixels;
    if (mask) maskPixels.emplace(*mask, 0, 0).protectFrom(target);
    writeImage(machine, recipe.usual, {source}, target,
               [&](const StageContext& context, const Image& image, Region region) {
                   return maskedStages(context, recipe, ofFaint, image,
                                       maskPixels ? &maskPixels->plane() : nullptr, region);
               });
}

}  // namespace extb
