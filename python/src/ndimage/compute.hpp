// Runs a job on NumPy's arrays, of any dtype that the package has let through.
#pragma once

#include "array.hpp"
#include "ndimage/job.hpp"

namespace extb::python {

/// Of the arrays in a whole one: its shape, and the position of each one's first sample.
struct Placement {
    std::vector<Index> shape;
    std::vector<Index> inputCorner;
    std::vector<Index> outputCorner;
};

/// Each of the last two is booleans or None, and only for a job that takes means. See Holes.
struct JobArrays {
    nanobind::handle input;
    nanobind::handle output;
    nanobind::handle valid;
    nanobind::handle copied;
};

/// Whatever can be refused is refused before anything is written. Without a placement the arrays are whole.
void compute(const Job& job, const JobArrays& arrays, const std::optional<Placement>& placement, int threads);

/// What a block of a whole array must be like along one axis, to get the whole array's bytes.
struct BlockNeeds {
    Index halo = 0;
    Index leastLength = 1;
    bool wraps = false;
};

std::vector<BlockNeeds> blockNeedsOf(const Job& job, const std::vector<Index>& shape, NumberType input,
                                     NumberType output);

}  // namespace extb::python
