// The stages to run, as data. The planner writes a recipe and the engine follows it.
#pragma once

#include <optional>
#include <vector>

#include "engine/border.hpp"

namespace cv::extbinomial::detail {

/// out[i] = sum over t of taps[t] * in[i * stride + first + offsetOf(t)]. The taps of a stage are symmetric.
struct Fir {
    std::vector<double> taps;
    Index first = 0;
    int stride = 1;
    Index spacing = 1;  ///< from one tap to the next
    Index gap = 0;      ///< samples skipped between the two halves of an even number of taps

    Index size() const { return static_cast<Index>(taps.size()); }
    /// Multiplications for one output: taps at equal distance from the middle share one.
    Index terms() const { return (size() + 1) / 2; }
    Index offsetOf(Index t) const { return t * spacing + (t < terms() ? 0 : gap); }
    Span inputFor(Span out) const {
        return {out.begin * stride + first, (out.end - 1) * stride + first + offsetOf(size() - 1) + 1};
    }
};

/// Back from a coarse grid. Outputs come in groups of `factor`; all of group g blend the `inputs` coarse
/// samples that end at g.
struct Interpolation {
    int factor = 1;
    int inputs = 1;
    Index shift = 0;
    std::vector<double> weights{1.0};  ///< `inputs` for each output of a group

    Index groupOf(Index out) const { return floorDivide(out + shift, factor); }
    Span outputsOf(Span groups) const { return {groups.begin * factor - shift, groups.end * factor - shift}; }
    Span inputFor(Span out) const { return {groupOf(out.begin) - inputs + 1, groupOf(out.end - 1) + 1}; }
};

struct Chain {
    ChainBoxes boxes{};
    bool inIntegers = false;  ///< running sums rather than block sums
    Index first = 0;          ///< offset of the kernel's first tap
    Index delay = 0;          ///< inputs that pass before the first output: the kernel's length less one

    Span inputFor(Span out) const { return {out.begin + first, out.end + first + delay}; }
};

/// For BORDER_RENORMALIZE: one over the kernel's weight inside the image. It is 1 away from the edges.
struct EdgeGains {
    std::vector<double> head;
    std::vector<double> tail;

    double at(Index i, Index length) const {
        const auto fromStart = static_cast<std::size_t>(i);
        const auto fromEnd = static_cast<std::size_t>(length - 1 - i);
        if (fromStart < head.size()) return head[fromStart];
        return fromEnd < tail.size() ? tail[fromEnd] : 1.0;
    }
};

/// One of four forms: a single FIR; FIRs down to a coarse grid and an interpolation back; two FIRs in a row
/// plus a rim that reads the input again; or a chain.
struct AxisRecipe {
    Axis axis;
    std::vector<Fir> firs;
    std::optional<Interpolation> interpolation;
    std::optional<Fir> rim;
    std::optional<Chain> chain;
    EdgeGains gains;

    /// The stages treat positions this far apart alike.
    int period() const { return interpolation ? interpolation->factor : 1; }

    /// The span that stage `stage` of `firs` reads, on the way to the axis' outputs `out`.
    /// `stage == firs.size()` gives what the last one writes.
    Span inputFor(Span out, std::size_t stage = 0) const {
        if (chain) return chain->inputFor(out);
        const Span ofRim = rim && stage == 0 ? rim->inputFor(out) : Span{};
        if (interpolation) out = interpolation->inputFor(out);
        for (std::size_t i = firs.size(); i > stage; --i) out = firs[i - 1].inputFor(out);
        return hull(out, ofRim);
    }

    /// The pixels of the image that the outputs `out` read, directly or through the border.
    Span sourcesFor(Span out) const { return axis.sources(inputFor(out)); }

    /// No output reads further than this from its own position.
    Index reach() const {
        const Span group = interpolation ? interpolation->outputsOf({0, 1}) : Span{0, 1};
        const Span input = inputFor(group);
        return std::max(group.end - 1 - input.begin, input.end - 1 - group.begin);
    }
};

struct Recipe {
    Depth depth = Depth::U8;
    Lanes lanes = Lanes::Fixed;
    AxisRecipe x;
    AxisRecipe y;
};

}  // namespace cv::extbinomial::detail
