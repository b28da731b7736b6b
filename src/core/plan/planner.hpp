// For each axis: list the candidates, bound each one's error, and take the cheapest that fits. A wider work
// type is tried only if the narrower one had to pass over something cheaper.
#pragma once

#include "core/plan/shortcuts.hpp"

namespace extb {

/// False if direct FIRs would have blurred the image before findShortcuts had returned.
bool isWorthSearching(const Target& target, const Lengths& lengths);

/// The recipe does not depend on the part that is blurred.
Recipe planRecipe(const Target& target, const Shortcuts& shortcuts, const Lengths& lengths);

}  // namespace extb
