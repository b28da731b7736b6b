#pragma once

#include <opencv2/core.hpp>

namespace support {

/// Asks the planner which weights it would give to the pixels around a result in a large image, and blurs the
/// image that is white where they exceed the reference's and black elsewhere, and its negative. Returns the
/// largest error against the reference over the positions on the coarse grid.
double errorOnWorstImages(double sigma, int depth, int hint);

}  // namespace support
