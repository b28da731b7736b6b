#pragma once

#include "core/plan/boxes.hpp"
#include "core/plan/tolerance.hpp"

namespace extb {

/// The chain of `boxes` for one axis: running sums where integers are exact enough, else block sums, which
/// fixed work does not have. Only the first box may have fractional ends.
std::optional<Chain> chainOf(const std::vector<Box>& boxes, Depth depth, WorkType work, const Axis& axis,
                             const Tolerance& tolerance);

}  // namespace extb
