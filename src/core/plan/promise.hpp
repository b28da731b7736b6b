// The table of promises in docs/reference.md, as the few values that the planner goes by.
#pragma once

#include <cmath>
#include <tuple>

#include "core/base/depths.hpp"

namespace extb {

/// A tolerance that asks for the table's share. So does any other below zero.
constexpr double kUsualTolerance = -1;

/// How far off a faithful tap may be, with what rounding makes of a lone bright sample.
constexpr double kShareOfTail = 1e-3;

/// "Rounding only": a long sum of doubles may err nearly as much by itself.
constexpr double kExactShare = 1e-13;

struct Promise {
    /// Of the range, and of the kernels' summed magnitudes too. 0 is rounding only.
    double share = 0;
    /// Nothing beyond the radius may count, and each tap must be right.
    bool isFaithful = false;
    /// For 8U and 16U. Other depths then round no more than OpenCV does.
    bool wantsOpenCvBytes = false;
    WorkType narrowestWork = WorkType::Fixed;
    /// A FIR of floats with more taps sums about a pivot, if the share is so small that it has to.
    Index mostPlainTaps = 0;
    /// Of block moments, in sigmas. With 0 there are none.
    double widestBlock = HUGE_VAL;
    /// How far off a faithful tap may be before rounding.
    double shareOfTap = kShareOfTail;
    /// What the rounding of floats may add to `share` in a result that is not of floats.
    double shareOfRounding = 0;
    /// Samples and taps are whole numbers, and so must be the sums.
    bool isExact = false;

    auto tied() const {
        return std::tie(share, isFaithful, wantsOpenCvBytes, narrowestWork, mostPlainTaps, widestBlock,
                        shareOfTap, shareOfRounding, isExact);
    }
};

/// For a Gaussian, or a derivative of one.
Promise promiseOf(Depths depths, double tolerance = kUsualTolerance, bool isDerivative = false);
/// For kernels that are given tap by tap. `magnitude` is the product of their summed magnitudes.
Promise promiseOfTaps(Depths depths, double tolerance, double magnitude, bool areWhole);
Promise promiseOfOpenCv(Depths depths);
Promise promiseOfChain(Depths depths);

/// `tolerance` if it is looser than the table, and else kUsualTolerance.
double onlyIfLooser(double tolerance, Depths depths, bool isDerivative = false);

}  // namespace extb
