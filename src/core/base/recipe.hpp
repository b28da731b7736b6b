// The stages to run, as data. The planner writes a recipe and the engine follows it.
#pragma once

#include <array>
#include <optional>

#include "core/base/axis_forms.hpp"
#include "core/base/border.hpp"
#include "core/base/formats.hpp"
#include "core/base/match.hpp"
#include "core/base/signed_weights.hpp"

namespace extb {

using AxisForm = std::variant<Fir, CoarseGrid, BlockMoments, Chain>;

/// `width` numbers for each position near the ends of `all`. The positions in `middle` have none.
struct EdgeTable {
    Span all;
    Span middle;
    int width = 1;
    std::vector<double> values{};

    Index rowOf(Index i) const {
        EXTB_ASSERT(all.contains(i) && !middle.contains(i));
        return i - all.begin - (i < middle.begin ? 0 : middle.size());
    }
    double gainAt(Index i) const { return middle.contains(i) ? 1 : values[rowOf(i)]; }
};

/// What a renormalising border adds to a blur with a border of zeros.
struct Renormalization {
    /// One over the weight that lies inside the image, for each output; along a vertical coarse grid, for
    /// each coarse row.
    EdgeTable gains;
    /// For those coarse rows only: the weights that then interpolate them. Its middle cuts no group.
    EdgeTable blends{};
};

struct AxisRecipe {
    // An aggregate's every byte would be zeroed first, which takes a noticeable share of a small blur.
    AxisRecipe() = default;
    AxisRecipe(Axis itsAxis, AxisForm itsForm) : axis(itsAxis), form(std::move(itsForm)) {}

    Axis axis;
    AxisForm form;
    std::optional<Renormalization> renormalization;

    /// The step back to every position, for a form that works on fewer; else null.
    const Interpolation* interpolation() const {
        return match(
            form, [](const CoarseGrid& grid) { return &grid.interpolation; },
            [](OneOf<Fir, BlockMoments, Chain>) -> const Interpolation* { return nullptr; });
    }
    /// Up to that step, one position in this many is left.
    int factor() const { return interpolation() != nullptr ? interpolation()->factor : 1; }

    /// The form's weights, if it is one direct FIR; else null.
    const Fir* directFir() const {
        return match(
            form, [](const Fir& fir) { return &fir; },
            [](OneOf<CoarseGrid, BlockMoments, Chain>) -> const Fir* { return nullptr; });
    }

    /// Its size, if that lies about its middle and is all that there is to do; else 0.
    Index plainSize() const {
        const Fir* fir = directFir();
        return fir != nullptr && !renormalization && fir->size() == 1 - 2 * fir->first ? fir->size() : 0;
    }

    /// As directFir, for block moments.
    const BlockMoments* moments() const {
        return match(
            form, [](const BlockMoments& moments) { return &moments; },
            [](OneOf<Fir, CoarseGrid, Chain>) -> const BlockMoments* { return nullptr; });
    }

    bool isChain() const {
        return match(
            form, [](const Chain& /*chain*/) { return true; },
            [](OneOf<Fir, CoarseGrid, BlockMoments>) { return false; });
    }

    /// The positions that the outputs `out` read. They may lie in the border.
    Span inputFor(Span out) const {
        return match(form, [out](const auto& stages) { return stages.inputFor(out); });
    }

    /// The pixels of the image that the outputs `out` read, directly or through the border.
    Span sourcesFor(Span out) const { return axis.sources(inputFor(out)); }
};

/// What a single pass over bytes takes in place of the two FIRs. Bytes can be multiplied by whole numbers as
/// they are, which halves the work across.
struct WholeWeights {
    std::array<int, kMaxSinglePassTaps / 2 + 1> across;  ///< outermost first
    Fir down;                                            ///< times kWholeWeightSum over the sum of those
    double error = 0;                                    ///< what they add to the FIRs' own bounds
};

/// How the axes follow each other. No choice depends on the region or the back end, so that every part of an
/// image gets the same sums.
enum class Passes {
    EachAxis,  ///< in one pipeline
    /// The outermost axis writes work into the target, where the others follow. That gives the bytes of
    /// EachAxis, which serves in its place unless the target is whole and lies apart from the source.
    ColumnsFirst,
    // Both axes of an image in one stage, by the kind of its sums.
    SingleBinomial,
    SingleWhole,
    SingleReal,
    SingleSigned,
    SingleWidened,
};

struct Recipe {
    Formats formats;
    AxisRecipe x;
    AxisRecipe y;
    std::vector<AxisRecipe> outer{};  ///< of a volume, from the inside out
    Passes passes = Passes::EachAxis;
    std::optional<WholeWeights> wholeWeights{};    ///< for Passes::SingleWhole
    std::optional<SignedWeights> signedWeights{};  ///< for Passes::SingleSigned
    std::optional<LastStep> lastStep{};            ///< for Passes::EachAxis, of an image in real work

    Extent wholeSize() const { return {x.axis.length, y.axis.length}; }
    bool hasChain() const { return x.isChain() || y.isChain(); }
    bool isSinglePass() const { return passes != Passes::EachAxis && passes != Passes::ColumnsFirst; }
};

/// For anything that has an `x`, a `y` and `outer` ones.
template <class Axes>
std::size_t axisCount(const Axes& axes) {
    return 2 + axes.outer.size();
}

template <class Axes>
auto& along(Axes& axes, std::size_t fromInside) {
    return fromInside == 0 ? axes.x : fromInside == 1 ? axes.y : axes.outer[fromInside - 2];
}

/// A blur whose taps are `columns` across and `rows` down from each other. With (2, 1):
///
///     o . . . . . .
///     . . o . . . .
///     . . . . o . .
struct SlantedBlur {
    Index columns;
    Index rows;        ///< 1 or more
    AxisRecipe steps;  ///< a FIR or a coarse grid, in units of that step
};

/// A blur at an angle. The stages follow each other in this order. The slanted ones work on the rows that `y`
/// leaves, which may be those of a coarse grid, and its interpolation comes last.
struct DirectionalRecipe {
    Formats formats;
    AxisRecipe y;
    Axis columns;  ///< of the image, whose border is applied here
    std::vector<SlantedBlur> slanted{};
    /// Its axis is longer than the image by `margin` at each end, so that it never meets a border.
    AxisRecipe x{};
    Index margin = 0;
};

}  // namespace extb
