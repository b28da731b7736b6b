#pragma once

#include <array>
#include <type_traits>

#include "core/base/formats.hpp"

namespace extb {

/// The table of depths, which the kernels and both faces go by. Calls `use` with each depth, a zero of its
/// samples' type, and NumPy's name for that.
template <class Use>
constexpr void forEachDepth(const Use& use) {
    use(Depth::U8, Byte(), "uint8");
    use(Depth::U16, std::uint16_t(), "uint16");
    use(Depth::S16, std::int16_t(), "int16");
    use(Depth::F32, float(), "float32");
    use(Depth::F64, double(), "float64");
}

/// Calls `use` with a zero of the depth's type.
template <class Use>
inline void withSampleType(Depth depth, const Use& use) {
    forEachDepth([&](Depth each, auto zero, const char* /*name*/) {
        if (each == depth) use(zero);
    });
}

/// By a depth's number. A small blur asks often enough to notice a search of the table.
inline constexpr auto kSampleBytes = [] {
    std::array<Byte, 16> bytes{};
    forEachDepth([&](Depth each, auto zero, auto) { bytes.at(static_cast<int>(each)) = sizeof zero; });
    return bytes;
}();

inline Index sampleBytes(Depth depth) {
    return kSampleBytes[static_cast<int>(depth)];
}

inline bool isDepth(int number) {
    return number >= 0 && number < static_cast<int>(kSampleBytes.size()) && kSampleBytes[number] > 0;
}

inline bool isReal(Depth depth) {
    bool result = false;
    withSampleType(depth, [&](auto zero) { result = std::is_floating_point_v<decltype(zero)>; });
    return result;
}

/// From the least integer of a depth to its largest.
inline double largestLevel(Depth depth) {
    return depth == Depth::U8 ? 255 : 65535;
}

inline bool isEither(Depths depths, Depth depth) {
    return depths.input == depth || depths.output == depth;
}

inline bool areBoth(Depths depths, Depth depth) {
    return depths.input == depth && depths.output == depth;
}

/// For real work.
inline Depth depthOfWork(WorkType work) {
    return work == WorkType::Double ? Depth::F64 : Depth::F32;
}

/// Double is the widest.
inline WorkType wider(WorkType work) {
    return work == WorkType::Fixed ? WorkType::Float : WorkType::Double;
}

}  // namespace extb
