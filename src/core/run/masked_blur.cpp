#include "core/run/functions.hpp"

#include "core/run/plan_store.hpp"
#include "core/run/volume_filter.hpp"

namespace extb {
namespace {

/// As rows, columns and `channels`, which for a mask all have its one byte.
ArrayView arrayOf(const ImageView& image, int channels) {
    return {image.data,
            image.depth,
            {{image.size.height, image.step},
             {image.size.width, image.pixelBytes()},
             {channels, image.channels == channels ? sampleBytes(image.depth) : 0}}};
}

}  // namespace

MaskedBlur::MaskedBlur(double sigma, bool fill, double tolerance)
    : sigma_(sigma), fill_(fill), tolerance_(checkedTolerance(tolerance)) {
    checkPositiveSigma("sigma", sigma);
}

void MaskedBlur::checkMaskSize(Extent mask, Extent source) {
    if (mask != source) refuse("the size of mask", describe(mask), describe(source) + ", that of src");
}

double MaskedBlur::toleranceFor(Depth depth) const {
    constexpr double kOfBytes = 1e-4;
    return tolerance_ < 0 && depth == Depth::U8 ? kOfBytes : tolerance_;
}

void MaskedBlur::apply(const Machine& machine, const ImageView& source, const std::optional<ImageView>& mask,
                       const ImageView& target) const {
    // A small weight magnifies the error, so 16 bits are blurred as exactly as floats.
    const Depth depth = sampleBytes(source.depth) == 2 ? Depth::F32 : source.depth;
    const AxisFilter filter{sigma_, radius()};
    const AxisRequest axis{GaussianShape{static_cast<int>(2 * filter.radius + 1), sigma_}, Border::Constant};
    const Promise promise =
        forMeans(promiseOf({depth, depth}, toleranceFor(depth)), source.depth, {filter, filter}, fill_);
    const Extent size = source.size;
    const auto recipe = recipeFor({axis, axis, {depth, depth}, promise, {}, true}, {size.width, size.height});

    Holes holes{fill_};
    if (mask) holes.valid = arrayOf(*mask, source.channels);
    const Subvolume image{
        {{&recipe->y, {0, size.height}}, {&recipe->x, {0, size.width}}, {nullptr, {0, source.channels}}}, 1};
    blurVolume(machine, {{source.depth, target.depth}, recipe->formats.work}, image,
               arrayOf(source, source.channels), arrayOf(target, source.channels), std::move(holes));
}

}  // namespace extb
