// An instruction set's operations as plain functions over arrays, so that a test compiled for any CPU can
// call them. Plain data only: see core/kernels/kernel_set.hpp.
#pragma once

#include "core/backends/architecture.hpp"
#include "core/base/formats.hpp"

namespace core_test {

using extb::Byte;
using extb::Index;

/// The samples that an operation is defined for.
enum class Domain {
    Bytes,
    Shorts,            ///< any 16 bits
    ShortsAboveLeast,  ///< all but -32768, whose square overflows
    NonNegativeShorts,
    Ints,      ///< some within 8 bits, some within 16, some beyond
    Quarters,  ///< small floats whose products are exact, so that fusing cannot show; many are halves
    Floats,
    NonNegativeFloats,
    Doubles,
};

/// A multiple of every set's widest step.
constexpr Index kSamples = 4096;

struct Arrays {
    const Byte* a;
    const Byte* b;
    Byte* out;  ///< room for 8 bytes a sample
};

struct Operation {
    const char* name;
    Domain domain;
    void (*run)(Arrays arrays);
};

struct Operations {
    const Operation* list;
    int count;
};

Operations scalarOperations();
Operations sse41Operations();
Operations avx2Operations();
Operations avx512Operations();
Operations neonOperations();

}  // namespace core_test
