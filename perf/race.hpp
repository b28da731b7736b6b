// Ratios of times that a noisy machine can measure: the contenders take turns, and each turn gives a ratio.
#pragma once

#include "suite.hpp"

namespace perf {

/// Counts "ms" for the first contender, and under each other's name its time over the first's. Both are
/// medians.
void addRace(const std::string& name, cv::Size size, int type, const std::vector<Contender>& contenders);

}  // namespace perf
