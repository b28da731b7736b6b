#include "core/run/filter.hpp"

#include "core/backends/float_mode.hpp"
#include "core/run/blur_image.hpp"
#include "core/run/plan_store.hpp"

namespace extb {

void applyRequest(const Request& request, Parts parts, const Machine& machine, const SourceView& source,
                  const ImageView& target) {
    const Extent whole = source.wholeSize;
    const auto recipe = recipeFor(request, {whole.width, whole.height, {}, target.channels},
                                  parts == Parts::BySize && target.depth != Depth::U8 ? target.size : whole);
    blurImage(machine, *recipe, source, target);
}

Request Filter::request(Depths depths) const {
    const FloatModeScope floatMode;
    return settings_.request(depths);
}

std::shared_ptr<const Recipe> Filter::recipeFor(Depths depths, Extent wholeSize, int channels) const {
    return extb::recipeFor(request(depths), {wholeSize.width, wholeSize.height, {}, channels});
}

Extent Filter::window(Depths depths) const {
    return windowFor(request(depths));
}

void Filter::apply(const Machine& machine, const SourceView& source, const ImageView& target) const {
    applyRequest(request({source.image.depth, target.depth}), parts_, machine, source, target);
}

}  // namespace extb
