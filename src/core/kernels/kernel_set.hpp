// What the engine sees of the inner loops. Only plain data belongs here and in what it includes: this
// header is compiled under every instruction set's flags, and the linker would merge any inline function
// across them.
#pragma once

#include "core/base/assert.hpp"
#include "core/base/chain_boxes.hpp"
#include "core/base/formats.hpp"
#include "core/base/limits.hpp"
#include "core/base/signed_weights.hpp"

namespace extb {

/// Up to this many rows of bytes have loops of their own.
constexpr int kFewByteRows = 17;
/// The rows that short kernels make at once, from inputs that stay in registers.
constexpr int kWindowOutputs = 4;
constexpr int kMaxBufferedRows = 128;
constexpr int kMaxCellRows = 32;
constexpr int kMaxVectorBytes = 64;
constexpr int kCacheLineBytes = 64;

/// A kernel of `count` taps. `weights` has one entry for each pair of taps, outermost first, then one for the
/// middle tap if there is one.
struct FirTaps {
    const void* weights;
    int count;
    Index last;  ///< the last tap's distance from the first
    bool isOdd;  ///< a pair's later tap is subtracted
    bool roundsOnce;
    bool hasPivot;              ///< the middle weight is then the sum of all
    bool isNegated;             ///< in fixed work only: the weights are, and so the sums must be
    bool isAsymmetric = false;  ///< each tap has a weight of its own
    double delta = 0;           ///< see Fir
};

/// In integer work, FirTaps lists `count` of these in place of weights. Taps of weight 0 have none.
/// What bytes cannot take of a heavy one follows at the end, in a term that is 0 for shorts.
struct IntegerTerm {
    std::int32_t offset;  ///< of one tap from the first; its partner is as far from the last
    std::int32_t inEachByte;
    std::int32_t inEachShort;
};

/// `outputs` weighted sums of the same `inputs` values; `weights` has `inputs` entries for each.
struct BlendTaps {
    const void* weights;
    int inputs;
    int outputs;
};

struct RimTaps {
    Index shared;
    const void* in;
    const void* out;
};

/// A BlockMoments. Its weights are negated in fixed work, so that the sums are not. Those of the mean of two
/// samples, or of two blocks' means, are doubled.
struct MomentTaps {
    int size;
    int order;
    int rimOrder;
    bool isOdd;
    bool keepsRemainders;
    Index blocks;
    const void* toMoments;
    const void* toCurve;     ///< an odd kernel has each odd term before its even one
    const void* oddToCurve;  ///< null but for an asymmetric one
    const void* curve;
    RimTaps left;
    RimTaps right;
    const void* sum;  ///< not in fixed work
    /// A paired cell for each rim of each output, each term, and each sample of a rim. The terms of an odd
    /// part take the place of the last.
    Byte* scratch;
};

/// Neighbouring outputs of one group of a BlockMoments.
struct MomentRun {
    const Byte* const* left;    ///< from the first output's first input up to the blocks
    const Byte* const* right;   ///< from the blocks to the last output's last input
    const Byte* const* blocks;  ///< their moments
    Byte* const* out;
    int phase;  ///< of the first output in its group
    int outputs;
};

/// `count` steps of a chain, one cell wide.
struct ChainRun {
    const ChainBoxes* boxes;
    int activeBoxes;  ///< up to a shift; with fewer than all, the outputs mean nothing
    Index position;   ///< of the first input in the whole image
    Byte* state;      ///< starts as zeros
    const Byte* const* in;
    Index inOffset;
    Byte* const* out;
    Index outOffset;
    int count;
    Index lineStep;  ///< across only: from one input to the next, each of which is also its output
};

/// Some rows of a single pass. Each input row completes an output row.
struct SinglePassRun {
    const void* weightsX;
    const void* weightsY;
    const Byte* const* in;
    Index inOffset;  ///< of the first output's first tap
    Index pixelBytes;
    Byte* const* out;
    Index outOffset;
    Index rows;
    Index width;  ///< whole steps
    Byte* state;
};

/// result = source + ofContrast * c + ofLimited * clamp(c, -threshold, threshold), where c = blurred -
/// source.
struct SharpenAmounts {
    double ofContrast;
    double ofLimited;
    double threshold;
};

/// The largest share that fixed work can apply to within an eighth of a level.
constexpr int kMaxFixedSharpenAmount = 8;

/// Blurred work rows around the samples whose slopes are wanted.
struct Neighbours {
    const Byte* left;
    const Byte* right;
    const Byte* above;
    const Byte* below;
    double scaleY;  ///< one over the distance from `above` to `below`
};

/// Source pixels, and a byte for each of their samples that is 0 where it is to be left out.
struct MaskedRow {
    const Byte* pixels;
    const Byte* mask;
};

/// Output i starts at `rows[i * stride]`.
using VerticalFirKernel = void (*)(const Byte* const* rows, int stride, FirTaps taps, Byte* const* out,
                                   int outputs, Index width);
using HorizontalFirKernel = void (*)(const Byte* row, Index pixelBytes, FirTaps taps, Byte* out, Index width);
using BlendRowsKernel = void (*)(const Byte* const* rows, BlendTaps taps, Byte* const* out, Index width);

/// The vectors of a higher cell share the cost of a step, and hide each other's latency. Block moments take
/// two, and the narrow chains take tall cells of a few.
enum CellHeight { kPlainCells, kPairedCells, kTallCells, kCellHeights };

struct ChainKernel {
    void (*advance)(const ChainRun& run);
    Index (*stateBytes)(const ChainBoxes& boxes);
};

struct SinglePassKernel {
    void (*advance)(const SinglePassRun& run);
    Index step;        ///< in samples
    Index stateBytes;  ///< for each step
};

/// Kernels that read rows of one sample type, and write work rows.
struct RowReader {
    Index sampleBytes;
    VerticalFirKernel verticalFir;
    /// `moments` has room for a row of whole paired cells for each and for a remainder, and only these two
    /// know its layout.
    void (*takeMoments)(const Byte* const* block, const MomentTaps& taps, Byte* moments, Index width);
    void (*sumMoments)(const MomentRun& run, const MomentTaps& taps, Index width);
    VerticalFirKernel bufferedVerticalFir;  ///< null in fixed work
    ChainKernel runningSums;                ///< for integer input; null in double work
    ChainKernel blockSums;                  ///< in doubles; null in fixed work
    /// Running sums in fixed work, block sums of floats in float work. Those for plain cells read work only,
    /// and there are none for paired ones.
    ChainKernel narrowSums[kCellHeights];
};

/// Kernels that read work, and write rows of one sample type.
struct RowWriter {
    Index sampleBytes;
    HorizontalFirKernel horizontalFir;
    BlendRowsKernel blendRows;
    void (*cellsToRows[kCellHeights])(const Byte* cells, Byte* const* rows, Index rowOffset, Index count);
};

/// The inner loops for one choice of Formats, in one instruction set.
///
/// Widths count samples and are at least the back end's minimum; a row kernel touches nothing outside them.
///
/// Horizontal stages that cannot work along a row work on "cells". A cell is one sample from each of
/// `cellRows` rows, side by side in a vector, so one step advances that many rows:
///
///     rows   a0 a1 a2 ...      cells   [a0 b0 c0 d0] [a1 b1 c1 d1] [a2 b2 c2 d2] ...
///            b0 b1 b2 ...
///            c0 c1 c2 ...
///            d0 d1 d2 ...
///
/// Transposes between work rows and cells take squares of `cellRows` by `cellRows`, and need that many spare
/// samples or cells.
///
/// Integer work has only fromPixels.verticalFir, toPixels.horizontalFir and the single passes.
struct KernelSet {
    RowReader fromPixels;
    RowReader fromWork;
    RowWriter toWork;
    RowWriter toPixels;
    // For 3 taps, 5 and so on.
    /// For unsigned integers only, and like the next from the input's depth to the same.
    SinglePassKernel binomialPass[kMaxSinglePassTaps / 2];
    /// In the depth's usual work only. Fixed work takes WholeWeights.
    SinglePassKernel weightedPass[kMaxSinglePassTaps / 2];
    /// From bytes to bytes or signed shorts. It is listed with float work, which it stands in for.
    SinglePassKernel signedPass[kMaxSignedTaps / 2];
    /// From bytes to floats, for 3 taps with a weight each.
    SinglePassKernel widenedPass;

    int cellRows[kCellHeights];  ///< only the narrow chains' work has tall cells
    void (*rowsToCells[kCellHeights])(const Byte* const* rows, Index rowOffset, Byte* cells, Index count);
    void (*cellFir)(const Byte* in, int channels, int stride, FirTaps taps, Byte* out, Index outputs);
    void (*blendCells)(const Byte* in, int channels, BlendTaps taps, Byte* out, Index groups);

    /// As toPixels.blendRows, with a row of source pixels, of the output's depth, for each output.
    void (*blendAndSharpen)(const Byte* const* rows, BlendTaps taps, const Byte* const* sources,
                            const SharpenAmounts& amounts, Byte* const* out, Index width);

    // These multiply work in place. A real product that passes 1 by no more than rounding becomes 1.
    void (*scaleRow)(Byte* row, double gain, Index width);
    /// `gains` is a work row; in fixed work it holds (gain - 1) / 2 in units of 2^-15.
    void (*scaleColumns)(Byte* row, const Byte* gains, Index width);

    // Null in fixed work.
    void (*takeLastStep)(const Byte* row, LastStep step, Byte* pixels, Index width);
    /// One of the outputs may be null, and is then not computed.
    void (*slopes)(const Neighbours& rows, float* dx, float* dy, Index width);
    /// `scratch` holds `columns * channels` floats and a spare vector.
    void (*slopeLength)(const Neighbours& rows, int channels, float* scratch, float* out, Index columns);
    // See kernels/valid.hpp.
    RowReader fromValidity;  ///< it has no chains
    /// A sample is valid if it is finite, and its mask is not 0.
    void (*findValid)(MaskedRow row, Byte* validity, Index width);
    /// Writes work: the samples, and 0 where their mask is.
    void (*readValid)(MaskedRow row, Byte* out, Index width);
    /// Writes pixels of sums over weights. If `row` has a mask, a sample is copied where that is 0, or with
    /// `fill` where the weight is.
    void (*divideValid)(MaskedRow row, const Byte* sums, const Byte* weights, bool fill, Byte* out,
                        Index width);
};

}  // namespace extb
