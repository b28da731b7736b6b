// The four forms that the blur along one axis can take. Here is what the engine needs to run one;
// the planner's rules for it are in plan/forms. docs/how-it-works.md says when each is used.
#pragma once

#include <cfloat>
#include <cmath>
#include <vector>

#include "core/base/chain_boxes.hpp"
#include "core/base/formats.hpp"
#include "core/base/geometry.hpp"
#include "core/base/limits.hpp"

namespace extb {

/// Too light for a float; see engine/faint_taps.hpp.
inline bool isFaint(double tap) {
    return std::abs(tap) < FLT_MIN;
}

/// out[i] = sum over t of taps[t] * in[i * stride + first + t]. The taps of a stage are symmetric, unless it
/// says otherwise.
struct Fir {
    std::vector<double> taps;
    Index first = 0;
    int stride = 1;
    bool isOdd = false;       ///< each tap is its mirror image negated; not in fixed work
    bool roundsOnce = false;  ///< fixed work sums it in 32 bits, at twice the cost; not for pixels
    /// Float work sums differences from the middle sample. That takes an addition more for each term, and
    /// where the samples are alike, rounds the result hardly more than once. Not for an odd or a strided one.
    bool hasPivot = false;
    bool slides = false;  ///< the loops that sum it share each load among several outputs, and so cost less
    bool isAsymmetric = false;  ///< any taps about any anchor among them; not in fixed work
    double delta = 0;           ///< is added to each output; only along rows, in real work

    Index size() const { return static_cast<Index>(taps.size()); }
    Span offsets() const { return {first, first + size()}; }
    /// Multiplications for one output: mirror images share one.
    Index terms() const { return termsOf(size()); }
    Index termsOf(Index count) const { return isAsymmetric ? count : (count + 1) / 2; }
    /// Symmetric, and nowhere negative.
    bool isBlur() const {
        return !isOdd && !isAsymmetric &&
               std::none_of(taps.begin(), taps.end(), [](double tap) { return tap < 0; });
    }
    Span inputFor(Span out) const {
        return {out.begin * stride + first, (out.end - 1) * stride + first + size()};
    }
};

/// Back from a coarse grid. Outputs come in groups of `factor`; all of group g blend the `inputs` coarse
/// samples that end at g. As it is made, it copies.
struct Interpolation {
    int factor = 1;
    int inputs = 1;
    Index shift = 0;
    std::vector<double> weights{1.0};  ///< `inputs` for each output of a group

    Index groupOf(Index out) const { return floorDivide(out + shift, factor); }
    Span outputsOf(Span groups) const { return {groups.begin * factor - shift, groups.end * factor - shift}; }
    Span inputFor(Span out) const { return {groupOf(out.begin) - inputs + 1, groupOf(out.end - 1) + 1}; }
};

/// Most of the blur is done on every `factor`-th sample. With a factor of 4:
///
///     input    o o o o o o o o o o o o o
///               \|/     \|/     \|/        firs with strides decimate,
///     coarse     O-------O-------O         the last fir blurs,
///               /|\     /|\     /|\        and the interpolation fills in
///     output   o o o o o o o o o o o o o
struct CoarseGrid {
    std::vector<Fir> firs;
    Interpolation interpolation;

    /// What `firs[i]` writes on the way to the outputs `out`.
    Span writtenBy(std::size_t i, Span out) const {
        Span span = interpolation.inputFor(out);
        for (std::size_t later = firs.size() - 1; later > i; --later) span = firs[later].inputFor(span);
        return span;
    }
    Span inputFor(Span out) const { return firs.front().inputFor(writtenBy(0, out)); }
    Index reach() const {
        const Span group = interpolation.outputsOf({0, 1});
        const Span input = inputFor(group);
        return std::max(group.end - input.begin, input.end - group.begin) - 1;
    }
};

enum class Side { Left, Right };

/// The weights of a rim of block moments.
struct RimWeights {
    /// `rimOrder` for each sample, from the blocks outwards. Without running sums, the taps from the cut
    /// inwards.
    std::vector<double> in{};
    /// `rimOrder` for each output: the weights of the running sums, once they have taken in its samples.
    std::vector<double> out{};
};

/// For a kernel that a coarse grid cannot follow: one that is cut sharply, or must be right to its very end.
/// Outputs come in groups of `size`. The middle that all their windows share is cut into blocks, and a few
/// moments stand for each block. The two rims differ from one output to the next.
///
///     inputs     . . . .|o o o o|o o o o|o o o o|. . . .
///     output 0   l l l l  block   block   block  r
///     output 1     l l l  block   block   block  r r
///     output 2       l l  block   block   block  r r r
///     output 3         l  block   block   block  r r r r
///
/// All of it is symmetric, so only the weights of the later half of a block, of the blocks, of a group and of
/// the rims are kept. In a mirror image, odd moments, odd terms and an odd kernel each change the sign. Over
/// the blocks, an asymmetric kernel is the sum of an even and an odd one.
///
/// Some weights are negative. So all sums are of differences from a pivot, which for the outputs is the
/// middle block's mean: a flat area then stays exactly flat, and no blur leaves the range of its window.
struct BlockMoments {
    Span offsets;      ///< of the kernel's taps
    int size = 0;      ///< even
    int order = 0;     ///< moments of a block, and terms of a group's curve; even if there is an odd part
    int rimOrder = 0;  ///< running sums of a rim; with none, it is summed tap by tap
    /// In floats, a block also keeps what rounding takes from its mean. With few blocks a large offset would
    /// otherwise round a result nearly twice.
    bool keepsRemainders = false;
    /// `order` for each sample, from the block's middle on. Moment 0 is the mean, and the others stay within
    /// half the range.
    std::vector<double> toMoments{};
    /// `order` for each moment of each block, from the middle one on: its share in the terms of the curve.
    std::vector<double> toCurve{};
    /// `order` for each output, from the group's middle on: the values of those terms. The first is 1.
    std::vector<double> curve{};
    RimWeights rim{};  ///< the right one
    bool isOdd = false;
    double sum = 1;  ///< of the kernel
    /// Only then are there the two below.
    bool isAsymmetric = false;
    std::vector<double> oddToCurve{};
    RimWeights leftRim{};

    /// The numbers that stand for a block.
    int keptOfBlock() const { return order + (keepsRemainders ? 1 : 0); }
    Index blocks() const { return (offsets.size() + 1) / size - 1; }
    /// Those that have weights of their own. A middle one is among them.
    Index laterBlocks() const { return (blocks() + 1) / 2; }
    /// Samples of a rim that all outputs of a group share. The left one has no more than the right.
    Index shared(Side side = Side::Right) const {
        return ((offsets.size() + 1) % size + (side == Side::Right ? 1 : 0)) / 2;
    }
    Index rimLength(Side side = Side::Right) const { return shared(side) + size - 1; }
    /// Group g reads the blocks from g on.
    Index firstOfBlock(Index block) const { return block * size + offsets.begin + rimLength(Side::Left); }
    Span inputFor(Span out) const { return {out.begin + offsets.begin, out.end - 1 + offsets.end}; }
};

/// Boxes, one after another, each at a cost that does not depend on its width.
struct Chain {
    Fir kernel;  ///< what the boxes amount to
    ChainBoxes boxes{};
    bool inIntegers = false;  ///< running sums rather than block sums
    bool isNarrow = false;    ///< in 16 bits rather than 32, or in floats rather than doubles
    double sumError = 0;      ///< what narrow sums or shifts lose, as a share of full scale

    /// Inputs that pass before the first output.
    Index delay() const { return kernel.size() - 1; }
    Span inputFor(Span out) const { return kernel.inputFor(out); }
};

}  // namespace extb
