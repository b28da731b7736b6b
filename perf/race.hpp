// Contenders that take turns, as a benchmark.
#pragma once

#include "suite.hpp"

namespace perf {

/// Counts "ms" for the first contender, and under each other's name its time over the first's. Their `dst`
/// starts as a copy of `src`.
void race(const cv::Mat& src, const std::vector<Contender>& contenders, benchmark::UserCounters& counters);

/// On the scene.
void addRace(const std::string& name, cv::Size size, int type, const std::vector<Contender>& contenders);

}  // namespace perf
