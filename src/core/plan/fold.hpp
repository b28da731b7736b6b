// Shortening kernels, so that work follows the image and not the arguments.
#pragma once

#include "core/base/recipe.hpp"

namespace extb {

/// A kernel of at most about twice the axis' length, with the same result at every position from one
/// before the image to one after it. Taps that would read the same pixel are added up.
Fir foldKernel(const Fir& kernel, const Axis& axis);

/// The same for a kernel that need not be symmetric, onto `offsets`, which must be at least that many.
Fir foldTaps(const Fir& kernel, const Axis& axis, Span offsets);

/// The size that foldKernel gives a kernel of `size`.
Index foldedSize(Index size, const Axis& axis);

/// Drops `count` taps at each end.
void cutEnds(Fir& kernel, Index count);

/// Drops outer taps that weigh no more than `share` of the kernel in all, and keeps its sum. Only a blur
/// loses any.
Fir trimTails(Fir kernel, double share);

}  // namespace extb
