// Rough vector operations for each vector of samples. They only have to rank the choices.
#pragma once

#include "engine/recipe.hpp"
#include "plan/decimation.hpp"

namespace cv::extbinomial::detail {

enum class Direction { Across, Down };

/// Wider lanes hold fewer samples.
inline double laneCost(Lanes lanes) {
    return lanes == Lanes::Fixed ? 1 : lanes == Lanes::Float ? 2 : 4;
}

inline double firCost(double terms) {
    return 3 * terms + 3;
}

constexpr double kTransposeCost = 24;
/// The horizontal work that each row left on the coarse grid brings.
constexpr double kAcrossCost = 40;

/// Going down reads the border too; `outputs` in each `inputs` samples are wanted.
inline double decimatedCost(Grid grid, double radius, double inputsPerOutput) {
    const double factor = grid.factor;
    const double downTaps = grid.degree * (factor - 1) + 1;
    const double down = (firCost(downTaps / 2) + firCost(radius / factor + 1)) / factor;
    return down * inputsPerOutput + 2 * downTaps / factor + 3;
}

inline double chainCost(const Chain& chain, double inputsPerOutput) {
    const int boxes = chain.boxes.count;
    return (chain.inIntegers ? 3 * boxes + 12 : 20 * boxes + 20) * inputsPerOutput;
}

}  // namespace cv::extbinomial::detail
