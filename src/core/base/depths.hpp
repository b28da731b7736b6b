#pragma once

#include <type_traits>

#include "core/base/formats.hpp"

namespace extb {

/// The table of depths, which the kernels and both faces go by. Calls `use` with each depth, a zero of its
/// samples' type, and NumPy's name for that.
template <class Use>
void forEachDepth(const Use& use) {
    use(Depth::U8, Byte(), "uint8");
    use(Depth::U16, std::uint16_t(), "uint16");
    use(Depth::S16, std::int16_t(), "int16");
    use(Depth::F32, float(), "float32");
    use(Depth::F64, double(), "float64");
}

/// Calls `use` with a zero of the depth's type.
template <class Use>
void withSampleType(Depth depth, const Use& use) {
    forEachDepth([&](Depth each, auto zero, const char* /*name*/) {
        if (each == depth) use(zero);
    });
}

/// 0 for a number that is no depth's.
inline Index sampleBytes(Depth depth) {
    Index bytes = 0;
    withSampleType(depth, [&](auto zero) { bytes = sizeof zero; });
    return bytes;
}

inline bool isReal(Depth depth) {
    bool result = false;
    withSampleType(depth, [&](auto zero) { result = std::is_floating_point_v<decltype(zero)>; });
    return result;
}

inline bool isEither(Depths depths, Depth depth) {
    return depths.input == depth || depths.output == depth;
}

inline bool areBoth(Depths depths, Depth depth) {
    return depths.input == depth && depths.output == depth;
}

/// Double is the widest.
inline WorkType wider(WorkType work) {
    return work == WorkType::Fixed ? WorkType::Float : WorkType::Double;
}

}  // namespace extb
