// The number types that samples pass through. Plain data only: see kernels/kernel_set.hpp.
#pragma once

#include <cstddef>
#include <cstdint>

namespace extb {

/// Positions, counts and byte offsets. Signed, because positions in the border are negative.
using Index = std::ptrdiff_t;
using Byte = std::uint8_t;

/// The type of the samples in a caller's image, by OpenCV's number for it. base/depths.hpp has their table.
enum class Depth { U8 = 0, U16 = 2, S16 = 3, F32 = 5, F64 = 6 };

/// The type of the samples in the "work" rows between stages. The first three widen in turn. Integer is as
/// narrow as Fixed and rounds nothing, but serves only a direct FIR on each axis, with weights in 256ths.
enum class WorkType { Fixed, Float, Double, Integer };

/// The narrowest for samples of that size, and so the one that most calls run in. Static: see
/// kernels/kernel_set.hpp.
static constexpr WorkType usualWork(Index sampleBytes) {
    return sampleBytes == 1 ? WorkType::Fixed : sampleBytes < 8 ? WorkType::Float : WorkType::Double;
}

/// Fixed work holds 8-bit levels in 16 bits, with this many of them after the point.
constexpr int kFixedFractionBits = 7;
/// The weight 1 in fixed work.
constexpr int kFixedWeightOne = 1 << 15;
/// The weight that turns fixed work into whole levels.
constexpr std::int16_t kFixedToLevels = kFixedWeightOne >> kFixedFractionBits;

/// Float work adds a long FIR's terms in subtotals of this many. One long sum of equal terms would round the
/// same way each time, and a flat image would not stay flat.
constexpr int kSubtotalTerms = 8;
/// Whether one begins at the pair `first`, a multiple of that. The last two subtotals' terms are added one by
/// one, so a short sum would gain little.
static constexpr bool beginsSubtotal(Index pairs, Index first) {
    return pairs > Index{4} * kSubtotalTerms && pairs - first > Index{2} * kSubtotalTerms;
}

/// An asymmetric FIR's subtotals have this many taps.
constexpr int kAsymmetricSubtotalTaps = 32;

/// The weight 1 in integer work.
constexpr int kIntegerWeightOne = 256;
/// Integer work holds 256ths of a level, less this. Level 0 is then 0x8080, which can be filled in by the
/// byte.
constexpr int kIntegerMiddle = 255 * 128;

/// What sums become on their way to pixels, where merely to store them would not do. An integer pixel then
/// saturates at any magnitude, takes 0 for a NaN, and rounds its halves to even.
struct LastStep {
    bool areWhole;  ///< double work is rounded to whole numbers first
    double delta;
};

struct Depths {
    Depth input = Depth::U8;
    Depth output = Depth::U8;
};

/// Fixed and integer work need 8-bit depths at both ends, and a 64-bit depth at either end needs double work.
struct Formats {
    Depths depths;
    WorkType work = WorkType::Fixed;
    /// The source is work that an earlier pass made of the input, whose depth still decides how sums round.
    bool readsWork = false;
};

}  // namespace extb
