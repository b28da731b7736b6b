#pragma once

#include "core/engine/masked/means.hpp"
#include "core/plan/target.hpp"
#include "core/run/axis_order.hpp"
#include "core/run/executor.hpp"
#include "core/run/views.hpp"

namespace extb {

struct AxisFilter {
    double sigma = 0;  ///< 0 leaves the axis alone
    Index radius = 0;  ///< where the kernel is cut
    int order = 0;     ///< of the derivative
    Border border = Border::Reflect;
    double constant = 0;  ///< the value of a constant border
    /// Filters with the adjoint, from reals to reals. Two things are left to the caller: with Reflect101, to
    /// halve the results at the ends; with Replicate, to give them the weight of the border, which is 0 here.
    bool isAdjoint = false;
    /// If given, they take the Gaussian's place: a symmetric blur of any sum, from reals to reals.
    std::vector<double> taps{};
};

/// `promise` for the two blurs by `filters` whose quotient is a mean of the valid samples, of `depth`.
Promise forMeans(Promise promise, Depth depth, const std::vector<AxisFilter>& filters, bool fill);

/// Gaussians and their derivatives along any axes of an array of one shape, with one budget for the error and
/// one rounding. Many threads may use one at once.
///
/// The axes commute, unless one has a derivative and another a constant border that is not 0. That is
/// refused.
class VolumeFilter {
public:
    VolumeFilter(const std::vector<Index>& shape, const std::vector<AxisFilter>& filters, Depths depths,
                 const Promise& promise, bool isForMeans = false);

    /// Whether a result along `axis` may read the other end of the array.
    bool wraps(std::size_t axis) const;

    /// No result depends on a sample further than this from it along `axis`.
    Index reach(std::size_t axis) const;
    /// A subvolume that is at least this long along each axis gets the very bytes that the whole array gets.
    Index leastSubvolume(std::size_t axis) const;

    /// Computes the subvolume that `target` is of the whole result. It may lie anywhere, on the source too.
    /// `source` must hold the samples in its reach; along an axis that wraps, it may hold those of the border
    /// at their positions outside the array. The depths are those that were planned for. A filter for means
    /// takes `holes`, and then any depths that its work holds, of which the target's is the source's or real.
    void apply(const Machine& machine, const ArrayView& source, const ArrayView& target,
               std::optional<Holes> holes = std::nullopt) const;

private:
    /// Null for an axis that is left alone.
    const AxisRecipe* recipeOf(std::size_t axis) const;
    ArrayView ordered(const ArrayView& view) const;

    std::vector<Index> shape_;
    AxisOrder order_;
    std::shared_ptr<const Recipe> recipe_;
    std::vector<const AxisRecipe*> recipes_;  ///< in that order; null for an axis that is left alone
    std::vector<std::optional<AdjointBorder>> adjoints_;  ///< in that order; empty if there are none
};

/// Runs what VolumeFilter has planned. The views have the subvolume's axes: `source` just the samples that it
/// reads, and `target` those that it writes. They may overlap. With `holes` it writes means.
void blurVolume(const Machine& machine, Formats formats, const Subvolume& subvolume, const ArrayView& source,
                const ArrayView& target, std::optional<Holes> holes);

}  // namespace extb
