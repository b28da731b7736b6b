#pragma once

#include "core/base/formats.hpp"
#include "core/base/index.hpp"

namespace extb {

inline Index sampleBytes(Depth depth) {
    return depth == Depth::U8 ? 1 : depth == Depth::F64 ? 8 : depth == Depth::F32 ? 4 : 2;
}

/// Calls `use` with a zero of the depth's type.
template <class Use>
auto withSampleType(Depth depth, const Use& use) {
    if (depth == Depth::U8) return use(Byte());
    if (depth == Depth::U16) return use(std::uint16_t());
    if (depth == Depth::S16) return use(std::int16_t());
    if (depth == Depth::F32) return use(float());
    return use(double());
}

inline bool isReal(Depth depth) {
    return depth == Depth::F32 || depth == Depth::F64;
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
