// Work on each sample of arrays that have no gaps, and lie alike. Their depth is real.
#pragma once

#include "array.hpp"

namespace extb::python {

struct DenseSamples {
    Byte* data;
    Index count;
    Depth depth;
    bool isComplex;
};

void addSamples(DenseSamples total, const Byte* other);
/// The root of the sum of their squares, also where those would overflow or vanish. Null stands for zeros.
void takeLengths(DenseSamples total, const Byte* other);
/// To booleans or integers of `type`. They saturate, and NaN gives 0. `out` may be the values' own memory.
void roundSamples(DenseSamples values, NumberType type, Byte* out);

}  // namespace extb::python
