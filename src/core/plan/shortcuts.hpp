// The search for stages that stand in for a long Gaussian. It is the slow part of planning, and its result
// serves images of every size.
#pragma once

#include "core/plan/target.hpp"

namespace extb {

/// Stages that come close enough to the kernel on an endless axis, in `work` or any wider type.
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

Shortcuts findShortcuts(const Target& target);

/// For an image that is not worth the search.
inline Shortcuts noShortcuts(const Target& target) {
    return {{target.tolerance},
            {target.tolerance},
            std::vector(target.outer.size(), AxisShortcut{target.tolerance})};
}

/// The size of a window, on an image of any size, that holds every pixel a result depends on.
Extent windowOf(const Target& target, const Shortcuts& shortcuts);

}  // namespace extb
