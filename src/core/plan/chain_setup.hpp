#pragma once

#include "core/plan/boxes.hpp"

namespace extb {

/// The chain of `boxes` for one axis: running sums where integers are exact enough, else block sums.
/// Only the first box may have fractional ends.
Chain chainOf(const std::vector<Box>& boxes, Depth depth, WorkType work, Border border);

}  // namespace extb
