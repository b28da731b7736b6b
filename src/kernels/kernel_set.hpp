// What the engine sees of the inner loops. Only plain data belongs here: this header is compiled under
// every instruction set's flags, and the linker would merge any inline function across them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cv::extbinomial::detail {

using Index = std::ptrdiff_t;
using Byte = std::uint8_t;

enum class Depth { U8, U16, S16, F32, F64 };

/// The number type of the "work" rows between stages, narrowest first.
enum class Lanes { Fixed, Float, Double };

/// Fixed lanes hold 8-bit levels in 16 bits, with this many of them after the point.
constexpr int kFixedFractionBits = 7;
/// The weight 1 in fixed lanes.
constexpr int kFixedWeightOne = 1 << 15;

constexpr int kMaxBoxes = 8;
constexpr int kMaxBlendRows = 6;
constexpr int kMaxCellRows = 32;
constexpr int kMaxVectorBytes = 64;

/// A symmetric kernel of `count` taps. `weights` has one entry for each pair of taps, outermost first,
/// then one for the middle tap if there is one.
struct SymmetricTaps {
    const void* weights;
    int count;
};

/// `outputs` weighted sums of the same `inputs` values; `weights` has `inputs` entries for each.
struct BlendTaps {
    const void* weights;
    int inputs;
    int outputs;
};

/// A chain of boxes. Each remembers its last `delay` inputs in a ring.
struct ChainBoxes {
    int count;
    int delay[kMaxBoxes];

    // Running sums in 32-bit integers. Only the last box has fractional ends.
    float inputScale;
    int shift[kMaxBoxes];
    float innerScale;
    float endScale;

    // Block sums in doubles.
    double scale[kMaxBoxes];
    double endWeight[kMaxBoxes];
};

/// `count` steps of a chain, one cell wide.
struct ChainRun {
    const ChainBoxes* boxes;
    const int* phases;  ///< each ring's slot at the first step
    Byte* state;        ///< for each box its sum, then its ring
    const Byte* const* in;
    Index inOffset;
    Byte* const* out;
    Index outOffset;
    int count;
};

struct SharpenAmounts {
    double belowThreshold;  ///< share of the local contrast added, up to the threshold
    double aboveThreshold;  ///< and past it
    double threshold;
};

/// The largest share that fixed lanes can apply to within an eighth of a level.
constexpr int kMaxFixedSharpenAmount = 8;

/// Blurred work rows around the samples whose slopes are wanted.
struct Neighbours {
    const Byte* left;
    const Byte* right;
    const Byte* above;
    const Byte* below;
    double scaleY;  ///< one over the distance from `above` to `below`
};

using SumDown = void (*)(const Byte* const* rows, SymmetricTaps taps, Byte* out, Index width);
using SumAcross = void (*)(const Byte* row, Index tapBytes, SymmetricTaps taps, Byte* out, Index width);
using BlendRows = void (*)(const Byte* const* rows, BlendTaps taps, Byte* const* out, Index width);
using AdvanceChain = void (*)(const ChainRun& run);

struct ChainKernels {
    AdvanceChain fromPixels;
    AdvanceChain fromWork;
    int slotBytes;  ///< size of one sum or ring slot
};

/// The inner loops for one pixel depth, lane type and instruction set.
///
/// Widths count samples and are at least the back end's minimum; a row kernel touches nothing outside them.
/// A "cell" is one sample from each of `cellRows` rows, side by side, so that horizontal stages advance
/// that many rows at once. The transposes work in whole blocks and need `cellRows` spare samples or cells.
struct KernelSet {
    int pixelBytes;
    int workBytes;
    int cellRows;

    SumDown sumPixelsDown;
    SumDown sumWorkDown;
    SumAcross sumAcross;
    SumAcross sumAcrossToPixels;
    BlendRows blendRows;
    BlendRows blendRowsToPixels;

    void (*rowsToCells)(const Byte* const* rows, Index rowOffset, Byte* cells, Index count);
    void (*cellsToRows)(const Byte* cells, Byte* const* rows, Index rowOffset, Index count);
    void (*sumCells)(const Byte* in, int channels, int stride, SymmetricTaps taps, Byte* out, Index outputs);
    void (*blendCells)(const Byte* in, int channels, BlendTaps taps, Byte* out, Index groups);

    ChainKernels runningSums;  ///< null for float pixels and double lanes
    ChainKernels blockSums;    ///< null for fixed lanes

    void (*sharpen)(const Byte* blurred, const Byte* source, const SharpenAmounts& amounts, Byte* out,
                    Index width);

    // Null for fixed lanes.
    void (*scale)(const Byte* in, const Byte* columnGains, double rowGain, Byte* out, Index width);
    void (*slopes)(const Neighbours& rows, float* dx, float* dy, Index width);
    /// `scratch` holds `columns * channels` floats and a spare vector.
    void (*slopeLength)(const Neighbours& rows, int channels, float* scratch, float* out, Index columns);
};

}  // namespace cv::extbinomial::detail
