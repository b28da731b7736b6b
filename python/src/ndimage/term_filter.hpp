#pragma once

#include "ndimage/padding.hpp"

namespace extb::python {

/// What computes one term of a job, for arrays of one shape.
struct TermFilter {
    TermFilter(const Job& job, const Term& term, const std::vector<Index>& shape, Depths depths, double cval);

    VolumeFilter filter;
    std::optional<Padding> padding;
};

}  // namespace extb::python
