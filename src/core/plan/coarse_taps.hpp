// The FIR on a coarse grid: the least-squares fit to a kernel, given the resampling around it.
#pragma once

#include "core/plan/coarse_grid.hpp"

namespace extb {

Fir fitCoarseTaps(const Fir& kernel, Bell bell, Grid grid);

/// For a Gaussian that outgrows `axis`: taps that reach little further than foldKernel's, and so give the
/// same result on that axis only.
Fir foldedCoarseTaps(Index radius, double sigma, Grid grid, const Axis& axis);

}  // namespace extb
