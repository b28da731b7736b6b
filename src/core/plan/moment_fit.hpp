#pragma once

#include "core/base/axis_forms.hpp"

namespace extb {

/// The least-squares fit to a smooth symmetric `kernel` of polynomials over blocks of `size`, which is more
/// than `order` and at most the kernel's radius. Its sums are scaled to stay within the range of the samples.
BlockMoments fitMoments(const Fir& kernel, int size, int order);

}  // namespace extb
