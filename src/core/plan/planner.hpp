// Planning has two steps. The slow one searches for shortcuts, which stand in for a long, smooth kernel and
// usually serve images of every size. The quick one chooses for one size.
#pragma once

#include "core/plan/target.hpp"

namespace extb {

/// Stages that come close enough to the kernel on their axis, in `work` or any wider type.
struct Shortcut {
    AxisRecipe recipe;
    WorkType work;
};

struct AxisShortcut {
    AxisShortcut(const Tolerance& itsBudget) : budget(itsBudget) {}

    Tolerance budget;  ///< this axis' share of the error
    std::optional<Shortcut> found;
};

struct Shortcuts {
    AxisShortcut x;
    AxisShortcut y;
    std::vector<AxisShortcut> outer{};
};

/// With `lengths`, an axis that its kernel outgrows gets stages that serve that length only.
Shortcuts findShortcuts(const Target& target, const Lengths* lengths = nullptr);

/// Whether there is such an axis.
bool outgrows(const Target& target, const Lengths& lengths);

/// For an image that is not worth the search.
inline Shortcuts noShortcuts(const Target& target) {
    return {{target.tolerance},
            {target.tolerance},
            std::vector(target.outer.size(), AxisShortcut{target.tolerance})};
}

/// The size of a window, on an image of any size, that holds every pixel a result depends on.
Extent windowOf(const Target& target, const Shortcuts& shortcuts);

/// False if direct FIRs would have blurred the image, or a `part` of that size, before findShortcuts had
/// returned.
bool isWorthSearching(const Target& target, const Lengths& lengths,
                      std::optional<Extent> part = std::nullopt);

/// The cheapest form that fits on each axis, without what they need to run.
Recipe chooseForms(const Target& target, const Shortcuts& shortcuts, const Lengths& lengths);
/// For each sample, as cost.hpp counts.
double costOf(const Recipe& recipe);

/// Those forms, ready to run. The recipe does not depend on the part that is blurred.
Recipe planRecipe(const Target& target, const Shortcuts& shortcuts, const Lengths& lengths);

}  // namespace extb
