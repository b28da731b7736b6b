// What can be told of a kernel that a caller gives tap by tap.
#pragma once

#include <optional>

#include "core/plan/gaussian.hpp"
#include "core/plan/promise.hpp"

namespace extb {

struct TapsShape {
    std::vector<double> taps;
    Index anchor = 0;  ///< the one that weighs an output's own position

    bool operator==(const TapsShape& other) const { return anchor == other.anchor && taps == other.taps; }
};

/// A tap that is lighter than this share of the heaviest may be as far off as one that weighs so much.
constexpr double kLeastTapWeight = 1e-4;

/// The largest magnitude.
double heaviestOf(const std::vector<double>& taps);
bool areWhole(const std::vector<double>& taps);

struct GivenTaps {
    Fir kernel;   ///< its taps' magnitudes add up to 1
    double gain;  ///< gives it their scale
    /// It is made symmetric, or a true Gaussian, if the taps miss that by hardly more than their rounding.
    /// This is the error that that brings, as a share of the range.
    double misfit = 0;
    std::optional<Bell> bell{};
    /// Long, and with too little of the finest detail to rule out a shortcut.
    bool isSmooth = false;
};

GivenTaps readTaps(const TapsShape& shape, const Promise& promise);

/// If `kernel` is a blur that only falls from its middle on, the bell of its variance.
std::optional<Bell> bellOfHump(const Fir& kernel);

}  // namespace extb
