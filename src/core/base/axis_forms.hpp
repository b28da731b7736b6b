// The four forms that the blur along one axis can take. docs/how-it-works.md says when each is used.
#pragma once

#include <vector>

#include "core/base/chain_boxes.hpp"
#include "core/base/geometry.hpp"

namespace extb {

/// out[i] = sum over t of taps[t] * in[i * stride + first + offsetOf(t)]. The taps of a stage are symmetric,
/// or antisymmetric.
struct Fir {
    std::vector<double> taps;
    Index first = 0;
    int stride = 1;
    Index spacing = 1;   ///< from one tap to the next
    Index gap = 0;       ///< samples skipped between the two halves of an even number of taps
    bool isOdd = false;  ///< each tap is its mirror image negated; not in fixed work

    Index size() const { return static_cast<Index>(taps.size()); }
    /// Multiplications for one output: taps at equal distance from the middle share one.
    Index terms() const { return (size() + 1) / 2; }
    /// False for a derivative.
    bool isBlur() const {
        return !isOdd && std::none_of(taps.begin(), taps.end(), [](double tap) { return tap < 0; });
    }
    Index offsetOf(Index t) const { return t * spacing + (t < terms() ? 0 : gap); }
    Span inputFor(Span out) const {
        return {out.begin * stride + first, (out.end - 1) * stride + first + offsetOf(size() - 1) + 1};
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
        return farthest(group, inputFor(group));
    }
};

/// A kernel that is cut early, as the sum of two parts. `knots` has a tap at every n-th sample, and the
/// triangle `lines` joins them with straight lines. Those can only slope to zero past the outermost knot, so
/// `rim` reads the input again and adds the rest of the kernel's step.
///
///                   _.-K-._
///              _.-K'       'K-._           K  a knot
///        r r K'                 'K r r     r  a tap of the rim, on top of the last line
///        | /                       \ |
///     ___|/                         \|___
struct KnotsAndRim {
    Fir knots;
    Fir lines;
    Fir rim;
    Interpolation adding{1, 2, 0, {1.0, 1.0}};  ///< of the lines and the rim

    Span inputFor(Span out) const { return hull(knots.inputFor(lines.inputFor(out)), rim.inputFor(out)); }
};

/// Boxes, one after another, each at a cost that does not depend on its width.
struct Chain {
    ChainBoxes boxes{};
    bool inIntegers = false;  ///< running sums rather than block sums
    Index first = 0;          ///< offset of the kernel's first tap
    Index delay = 0;          ///< inputs that pass before the first output: the kernel's length less one

    Span inputFor(Span out) const { return {out.begin + first, out.end + first + delay}; }
};

}  // namespace extb
