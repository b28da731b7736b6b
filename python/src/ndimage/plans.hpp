// The plans that were used last are kept, for repeated calls and for the blocks of a Dask array.
#pragma once

#include <memory>

#include "ndimage/padding.hpp"

namespace extb::python {

/// All that a plan depends on.
struct PlanRequest {
    const Job& job;
    const Term& term;
    const std::vector<Index>& shape;
    Depths depths;
    double cval;
};

struct Plan {
    explicit Plan(const PlanRequest& request);

    VolumeFilter filter;
    std::optional<Padding> padding;
};

/// Any thread may call it, but not while detached from the interpreter: a fork must not find a lock taken.
std::shared_ptr<const Plan> planFor(const PlanRequest& request);

/// How many have been made so far, and how many are kept.
std::pair<std::size_t, std::size_t> planCounts();

}  // namespace extb::python
