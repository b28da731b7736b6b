#pragma once

#include <optional>

#include "suite.hpp"

namespace perf {

/// Intel IPP's Gaussian, set up before it is timed. None if the build has no IPP, or IPP lacks the type.
std::optional<Contender> ippGaussian(cv::Size size, int type, int ksize);

/// Empty without IPP.
std::string ippVersion();

}  // namespace perf
