#include "core/run/filter.hpp"

#include "core/backends/float_mode.hpp"
#include "core/run/blur_image.hpp"
#include "core/run/plan_store.hpp"

namespace extb {

Request Filter::request(Depths depths) const {
    const FloatModeScope floatMode;
    return settings_.request(depths);
}

std::shared_ptr<const Recipe> Filter::recipeFor(Depths depths, Extent wholeSize, int channels) const {
    return extb::recipeFor(request(depths), {wholeSize.width, wholeSize.height, {}, channels});
}

std::shared_ptr<const Recipe> Filter::recipeFor(const SourceView& source, Depth output) const {
    const ImageView& image = source.image;
    const Extent whole = source.wholeSize;
    // Only bytes are promised to be the very crop of the whole blur.
    return extb::recipeFor(request({image.depth, output}), {whole.width, whole.height, {}, image.channels},
                           output == Depth::U8 ? whole : image.size);
}

Extent Filter::window(Depths depths) const {
    return windowFor(request(depths));
}

void Filter::apply(const Machine& machine, const SourceView& source, const ImageView& target) const {
    blurImage(machine, *recipeFor(source, target.depth), source, target);
}

}  // namespace extb
