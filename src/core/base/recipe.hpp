// The stages to run, as data. The planner writes a recipe and the engine follows it.
#pragma once

#include "core/base/axis_forms.hpp"
#include "core/base/border.hpp"
#include "core/base/formats.hpp"
#include "core/base/match.hpp"

namespace extb {

using AxisForm = std::variant<Fir, CoarseGrid, KnotsAndRim, Chain>;

/// For a renormalising border: one over the kernel's weight inside the image. It is 1 away from the edges.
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

struct AxisRecipe {
    // Constructors, because as an aggregate it would be cleared whole, which shows on small images.
    AxisRecipe() = default;
    AxisRecipe(Axis itsAxis, AxisForm itsForm) : axis(itsAxis), form(std::move(itsForm)) {}

    Axis axis;
    AxisForm form;
    EdgeGains gains;

    /// Null unless the form is a coarse grid.
    const Interpolation* interpolation() const {
        const auto* grid = std::get_if<CoarseGrid>(&form);
        return grid != nullptr ? &grid->interpolation : nullptr;
    }

    /// The stages treat positions this far apart alike.
    int period() const { return interpolation() != nullptr ? interpolation()->factor : 1; }
    /// One position of each kind.
    Span phases() const {
        return interpolation() != nullptr ? interpolation()->outputsOf({0, 1}) : Span{0, 1};
    }

    /// The positions that the outputs `out` read. They may lie in the border.
    Span inputFor(Span out) const {
        return match(form, [out](const auto& stages) { return stages.inputFor(out); });
    }

    /// The pixels of the image that the outputs `out` read, directly or through the border.
    Span sourcesFor(Span out) const { return axis.sources(inputFor(out)); }

    /// No output reads further than this from its own position.
    Index reach() const { return farthest(phases(), inputFor(phases())); }

    /// Calls `use(fir, written)` for each FIR, with the span that it writes on the way to the outputs `out`.
    template <class Use>
    void forEachFir(Span out, const Use& use) const {
        match(
            form, [&](const Fir& fir) { use(fir, out); },
            [&](const CoarseGrid& grid) {
                for (std::size_t i = 0; i < grid.firs.size(); ++i) use(grid.firs[i], grid.writtenBy(i, out));
            },
            [&](const KnotsAndRim& parts) {
                use(parts.knots, parts.lines.inputFor(out));
                use(parts.lines, out);
                use(parts.rim, out);
            },
            [](const Chain& /*chain*/) {});
    }
};

struct Recipe {
    Formats formats;
    AxisRecipe x;
    AxisRecipe y;
    std::vector<AxisRecipe> outer{};  ///< of a volume, from the inside out

    Extent wholeSize() const { return {x.axis.length, y.axis.length}; }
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

}  // namespace extb
