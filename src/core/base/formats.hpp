// The number types that samples pass through. Plain data only: see kernels/kernel_set.hpp.
#pragma once

namespace extb {

/// The type of the samples in a caller's image.
enum class Depth { U8, U16, S16, F32, F64 };

/// The type of the samples in the "work" rows between stages, narrowest first.
enum class WorkType { Fixed, Float, Double };

/// Fixed work holds 8-bit levels in 16 bits, with this many of them after the point.
constexpr int kFixedFractionBits = 7;
/// The weight 1 in fixed work.
constexpr int kFixedWeightOne = 1 << 15;

struct Depths {
    Depth input = Depth::U8;
    Depth output = Depth::U8;
};

/// Fixed work needs 8-bit depths at both ends, and a 64-bit depth at either end needs double work.
struct Formats {
    Depths depths;
    WorkType work = WorkType::Fixed;
};

}  // namespace extb
