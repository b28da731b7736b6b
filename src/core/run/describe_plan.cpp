#include <cmath>

#include "core/backends/float_mode.hpp"
#include "core/plan/response.hpp"
#include "core/run/filter.hpp"
#include "core/run/narrow_images.hpp"

namespace extb {
namespace {

const char* nameOf(WorkType work) {
    switch (work) {
        case WorkType::Fixed:
            return "16-bit fixed point";
        case WorkType::Float:
            return "float";
        case WorkType::Double:
            return "double";
        case WorkType::Integer:
            return "exact integers";
    }
    return "";
}

const char* nameOf(Passes passes) {
    switch (passes) {
        case Passes::EachAxis:
            return "one for each axis";
        case Passes::ColumnsFirst:
            return "one for each axis, the first into the output if that is a whole other image";
        case Passes::SingleBinomial:
            return "a single one, in exact binomial sums";
        case Passes::SingleWhole:
            return "a single one, with whole weights across";
        case Passes::SingleReal:
        case Passes::SingleSigned:
        case Passes::SingleWidened:
            return "a single one";
    }
    return "";
}

/// To two digits, and upwards, so that a bound stays one.
std::string roundedUp(double bound) {
    const double lastDigit = bound > 0 ? std::pow(10, std::floor(std::log10(bound)) - 1) : 1;
    return describe(std::ceil(bound / lastDigit) * lastDigit);
}

std::string describeAxis(const AxisRecipe& recipe, const AxisTarget& target) {
    const std::string form =
        withRules(recipe, [](auto& rules, auto& stages) { return rules.describe(stages); });
    return "kernel size " + std::to_string(target.nominalSize) + ", as " + form + "; reach " +
           std::to_string(reachOf(recipe));
}

}  // namespace

std::string describePlan(const Filter& filter, const Backend& backend, Extent size, int channels,
                         Depth depth) {
    if (size.empty()) refuse("size", describe(size), "a positive width and height");
    const Recipe recipe = *filter.recipeFor({depth, depth}, size, channels);
    const WorkType work = recipe.formats.work;

    const FloatModeScope floatMode;
    const Target target = targetOf(filter.settings().request({depth, depth}));
    const double error = target.bitExactWork ? 0
                                             : errorBound(recipe.x, target.x.kernel, work) +
                                                   errorBound(recipe.y, target.y.kernel, work) +
                                                   (recipe.wholeWeights ? recipe.wholeWeights->error : 0);
    std::string text = "image: " + describe(size) + ", ";
    forEachDepth([&](Depth each, auto /*zero*/, const char* name) { text += each == depth ? name : ""; });
    text += " x " + std::to_string(channels);
    text += std::string("\nback end: ") + backendForImage(backend, recipe, size, channels).name;
    text += std::string("\nwork type: ") + nameOf(work);
    text += std::string("\npasses: ") + nameOf(recipe.passes);
    text += "\nacross: " + describeAxis(recipe.x, target.x);
    text += "\ndown: " + describeAxis(recipe.y, target.y);
    return text + "\nerror bound: " + roundedUp(error) + " of the range, plus rounding";
}

}  // namespace extb
