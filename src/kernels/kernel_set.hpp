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
/// Inside a chain they have one less, which leaves room for a difference of differences.
constexpr int kChainFractionBits = 6;
/// The weight 1 in fixed lanes.
constexpr int kFixedWeightOne = 1 << 15;

constexpr int kMaxBoxes = 8;
constexpr int kMaxBlendRows = 6;
/// Up to this many rows of bytes are summed down fastest one output at a time.
constexpr int kFewByteRows = 17;
constexpr int kMaxCellRows = 32;
constexpr int kMaxVectorBytes = 64;
constexpr int kCacheLineBytes = 64;

/// A symmetric kernel of `count` taps. `weights` has one entry for each pair of taps, outermost first,
/// then one for the middle tap if there is one.
struct SymmetricTaps {
    const void* weights;
    int count;
    Index spacing;  ///< between the taps of each half
    Index last;     ///< the last tap's distance from the first
};

/// `outputs` weighted sums of the same `inputs` values; `weights` has `inputs` entries for each.
struct BlendTaps {
    const void* weights;
    int inputs;
    int outputs;
};

/// A chain of boxes, of which only the first has fractional ends. Each remembers `delay` inputs in a ring.
struct ChainBoxes {
    int count;
    int delay[kMaxBoxes];
    double endWeight[kMaxBoxes];

    // For running sums in 32-bit integers.
    int groupSize;         ///< boxes from one shift to the next: 1, or in fixed lanes 2
    int shift[kMaxBoxes];  ///< of a group's last sum; else 0
    float inputScale;      ///< float lanes only
    float outputScale;     ///< in fixed lanes from 1 to below 2

    // For block sums in doubles.
    double scale[kMaxBoxes];
};

/// `count` steps of a chain, one cell wide.
struct ChainRun {
    const ChainBoxes* boxes;
    int activeBoxes;  ///< whole groups; with fewer than all, the outputs mean nothing
    Index position;   ///< of the first input in the whole image
    Byte* state;      ///< starts as zeros
    const Byte* const* in;
    Index inOffset;
    Byte* const* out;
    Index outOffset;
    int count;
};

/// result = source + ofContrast * c + ofLimited * clamp(c, -threshold, threshold), where c = blurred -
/// source.
struct SharpenAmounts {
    double ofContrast;
    double ofLimited;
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

/// Output i starts at `rows[i * stride]`.
using SumDown = void (*)(const Byte* const* rows, int stride, SymmetricTaps taps, Byte* const* out,
                         int outputs, Index width);
using SumAcross = void (*)(const Byte* row, Index pixelBytes, SymmetricTaps taps, Byte* out, Index width);
using BlendRows = void (*)(const Byte* const* rows, BlendTaps taps, Byte* const* out, Index width);
using AdvanceChain = void (*)(const ChainRun& run);

struct ChainKernels {
    AdvanceChain fromPixels;
    AdvanceChain fromWork;
    Index (*stateBytes)(const ChainBoxes& boxes);
};

/// The inner loops for one pixel depth, lane type and instruction set.
///
/// Widths count samples and are at least the back end's minimum; a row kernel touches nothing outside them.
/// A "cell" is one sample from each of `cellRows` rows, side by side, so that horizontal stages advance
/// that many rows at once. Transposes between work rows and cells go in whole blocks, and need `cellRows`
/// spare samples or cells.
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
    void (*cellsToPixelRows)(const Byte* cells, Byte* const* rows, Index rowOffset, Index count);
    void (*sumCells)(const Byte* in, int channels, int stride, SymmetricTaps taps, Byte* out, Index outputs);
    void (*blendCells)(const Byte* in, int channels, BlendTaps taps, Byte* out, Index groups);

    ChainKernels runningSums;  ///< null for float pixels and double lanes
    ChainKernels blockSums;    ///< null for fixed lanes

    /// As blendRowsToPixels, with a row of source pixels for each output.
    void (*blendAndSharpen)(const Byte* const* rows, BlendTaps taps, const Byte* const* sources,
                            const SharpenAmounts& amounts, Byte* const* out, Index width);

    // Null for fixed lanes.
    void (*scale)(const Byte* in, const Byte* columnGains, double rowGain, Byte* out, Index width);
    void (*slopes)(const Neighbours& rows, float* dx, float* dy, Index width);
    /// `scratch` holds `columns * channels` floats and a spare vector.
    void (*slopeLength)(const Neighbours& rows, int channels, float* scratch, float* out, Index columns);
};

}  // namespace cv::extbinomial::detail
