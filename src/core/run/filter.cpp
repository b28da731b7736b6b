#include "core/run/filter.hpp"

#include "core/backends/float_mode.hpp"
#include "core/run/blur_image.hpp"

namespace extb {

const Shortcuts& Filter::Plans::search() {
    if (!shortcuts) shortcuts = findShortcuts(target);
    return *shortcuts;
}

Recipe Filter::Plans::plan(const Lengths& lengths) {
    // Shortcuts that are at hand are not used for a small image: its bytes would depend on the past.
    if (!isWorthSearching(target, lengths)) return planRecipe(target, noShortcuts(target), lengths);
    if (outgrows(target, lengths)) return planRecipe(target, findShortcuts(target, &lengths), lengths);
    return planRecipe(target, search(), lengths);
}

Recipe Filter::planOnce(const Request& request, const Lengths& lengths) {
    const FloatModeScope floatMode;
    return Plans(request).plan(lengths);
}

template <class Use>
auto Filter::withPlans(Depths depths, const Use& use) const {
    const std::lock_guard lock(mutex_);
    const FloatModeScope floatMode;
    for (Plans& plans : plans_) {
        const Depths planned = plans.target.depths;
        if (planned.input == depths.input && planned.output == depths.output) return use(plans);
    }
    return use(plans_.emplace_back(settings_.request(depths)));
}

std::shared_ptr<const Recipe> Filter::recipeFor(Depths depths, Extent wholeSize, int channels) const {
    return withPlans(depths, [=](Plans& plans) {
        if (plans.latestChannels != channels || plans.latest->wholeSize() != wholeSize) {
            plans.latest =
                std::make_shared<Recipe>(plans.plan({wholeSize.width, wholeSize.height, {}, channels}));
            plans.latestChannels = channels;
        }
        return plans.latest;
    });
}

Extent Filter::window(Depths depths) const {
    return withPlans(depths, [](Plans& plans) { return windowOf(plans.target, plans.search()); });
}

void Filter::apply(const Machine& machine, const SourceView& source, const ImageView& target) const {
    blurImage(machine, *recipeFor({source.image.depth, target.depth}, source.wholeSize, target.channels),
              source, target);
}

}  // namespace extb
