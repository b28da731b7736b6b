// The FIR on a coarse grid: the least-squares fit to a kernel, given the resampling around it.
#pragma once

#include "core/plan/coarse_grid.hpp"

namespace extb {

Fir fitCoarseTaps(const Fir& kernel, Bell bell, Grid grid);

}  // namespace extb
