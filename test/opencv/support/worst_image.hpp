#pragma once

#include <opencv2/core.hpp>

namespace support {

struct WorstErrors {
    double measured = 0;
    double predicted = 0;  ///< from the weights, without any rounding
};

/// Asks the planner which weights it would give to the pixels around a result in a large image, and blurs the
/// image that is white where they exceed the reference's and black elsewhere, and its negative. Returns the
/// largest errors against the reference over the positions on the coarse grid.
WorstErrors errorsOnWorstImages(double sigma, int depth, int hint);

}  // namespace support
