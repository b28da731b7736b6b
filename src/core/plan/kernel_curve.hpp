// The smooth curve that a kernel's taps lie on, as block moments need to know it.
#pragma once

#include "core/base/axis_forms.hpp"
#include "core/plan/polynomials.hpp"

namespace extb {

/// Bounds on how far some weights are from a kernel's.
struct FitErrors {
    double summed = 0;  ///< over the taps of any one output
    /// Of any one tap, as a share of its "weight", with what rounding makes of a lone bright sample. That is
    /// its magnitude, but each curve has a rule for where it passes through zero.
    double ofTap = 0;

    bool isWithin(const FitErrors& limit) const { return summed <= limit.summed && ofTap <= limit.ofTap; }
    void operator+=(const FitErrors& other) { *this = {summed + other.summed, ofTap + other.ofTap}; }
};

/// A Taylor series for each of the later blocks, over all offsets that it has in a group's outputs.
struct BlockSeries {
    struct Block {
        Values derivatives;  ///< twice `terms` of them, from the value on
        double lightest;     ///< of the weights, also of its mirror image's
        FitErrors misfit{};  ///< of the series itself
        /// The part of that summed misfit which has signs that cancel, as the taps' own rounding does.
        double cancelled = 0;
    };

    int terms;
    double step;  ///< a sample's length in the series' argument
    int leftOut;  ///< so many polynomials beyond a fit's own make up all of its error that counts
    std::vector<Block> blocks{};
};

/// `rounding` is the work type's, as a share of a result. A `form` has its sizes, but need not have weights.
class KernelCurve {
public:
    // Rules of thumb. They spare the search most fits, and no promise rests on them. They err on the side of
    // hope: a fit that fails costs time once, and one too fine at each pixel.

    /// In samples.
    virtual double longestBlock(int order, FitErrors allowed) const = 0;
    /// Up to kMaxMoments.
    virtual int rimOrderFor(const BlockMoments& form, FitErrors allowed, double rounding) const = 0;
    /// Whether rounding alone would spoil the blocks' lightest taps.
    virtual bool drownsLightTaps(const BlockMoments& form, FitErrors allowed, double rounding) const = 0;

    /// Of the kernel's odd or even part, about the middle of the blocks.
    virtual BlockSeries expand(const BlockMoments& form, bool isOdd) const = 0;
    /// Sets the weights of a rim's running sums. The summed error is for two such rims.
    virtual FitErrors fitRim(const BlockMoments& form, Side side, double rounding, RimWeights& rim) const = 0;

protected:
    ~KernelCurve() = default;
};

}  // namespace extb
