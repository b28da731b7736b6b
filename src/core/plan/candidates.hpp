// The stages of each form that keep `tolerance` on `axis` in `work`, if there are any. Their errors are
// computed, with the weights as they are rounded.
#pragma once

#include "core/plan/boxes.hpp"
#include "core/plan/coarse_grid.hpp"
#include "core/plan/cost.hpp"
#include "core/plan/gaussian.hpp"
#include "core/plan/tolerance.hpp"

namespace extb {

/// Up to this many taps, the search on an endless axis is quick.
constexpr Index kLongKernel = 1024;
/// Up to this many, so is comparing each tap of each output of block moments.
constexpr Index kLongForMoments = 300;

/// `kernel` without its negligible tails. Double work is never too coarse, so every blur has a plan.
std::optional<AxisRecipe> findDirectFir(const Fir& kernel, const Axis& axis, WorkType work,
                                        const Tolerance& tolerance);

/// A grid that has been fitted and checked.
struct GridTrial {
    Grid grid;
    WorkType work;
    AxisRecipe stages;
    double error;  ///< see worstError
};

/// The cheapest for `kernel`, whose fit starts from `bell`; none if the direct FIR is as cheap. It adds to
/// `trials`, which spare a later search for the same kernel and axis its fits.
std::optional<AxisRecipe> findCoarseGrid(const Fir& kernel, Bell bell, const Axis& axis, WorkType work,
                                         const Tolerance& tolerance, std::vector<GridTrial>& trials);

/// None unless they cost less than `toBeat`. With a `bell`, the kernel is sampled from that.
std::optional<AxisRecipe> findMoments(const Fir& kernel, std::optional<Bell> bell, const Axis& axis,
                                      WorkType work, const Tolerance& tolerance, double toBeat);

/// `kernel` is that of `boxes`, of which only the first may have fractional ends. Running sums where integers
/// are exact enough for pixels of `depth`, else block sums. Both are wide: see narrow_chains.hpp.
std::optional<Chain> findChain(const Fir& kernel, const std::vector<Box>& boxes, Depth depth,
                               const Axis& axis, WorkType work, const Tolerance& tolerance);

/// A bound on how far a direct FIR is from `kernel`. It is quicker than the true error, but too rough for a
/// long one.
double roughErrorOfFir(const Fir& kernel, WorkType work, const Tolerance& tolerance);

/// Its cost on `axis`, without building it.
double roughCostOfFir(const Fir& kernel, const Axis& axis, WorkType work, const Tolerance& tolerance);

}  // namespace extb
