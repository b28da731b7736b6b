// Which pixel stands in for a position outside the image.
#pragma once

#include "core/base/geometry.hpp"

namespace extb {

enum class Border { Constant, Replicate, Reflect, Reflect101, Wrap, Renormalize };

/// One axis of the whole image.
struct Axis {
    static constexpr Index kConstant = -1;

    Index length = 0;
    Border border = Border::Constant;
    double constant = 0;  ///< the value outside, for Border::Constant; only real work takes any but 0

    Span inside() const { return {0, length}; }
    bool padsWithConstant() const { return border == Border::Constant || border == Border::Renormalize; }

    /// The distance at which the extended image repeats, or 0 if it does not.
    Index period() const;

    /// The pixel that gives position `i` its value, or kConstant.
    Index source(Index i) const { return inside().contains(i) ? i : sourceOutside(i); }

    /// Calls `use(run, first, step)` for runs of positions in the border, whose sources begin at `first` and
    /// are `step` apart. The border is not a constant.
    template <class Use>
    void forEachRun(Span outside, const Use& use) const {
        for (Index i = outside.begin; i < outside.end;) {
            const Index first = sourceOutside(i);
            const Index step = source(i + 1) - first;
            const Index count = period() <= 1 ? outside.size()
                                : step == 1   ? length - first
                                : step == -1  ? first + 1
                                              : 1;
            const Span run = outside.piece(i, count);
            use(run, first, step);
            i = run.end;
        }
    }

    /// The smallest span that holds the source of every position in `positions`.
    Span sources(Span positions) const;

    /// The parts of `positions` before and after the image.
    Span before(Span positions) const { return {positions.begin, std::min<Index>(positions.end, 0)}; }
    Span after(Span positions) const { return {std::max(positions.begin, length), positions.end}; }

private:
    Index sourceOutside(Index i) const;
};

/// For stages that are to serve images of any size.
inline Axis endlessAxis(Border border) {
    return {INT32_MAX, border};
}

}  // namespace extb
