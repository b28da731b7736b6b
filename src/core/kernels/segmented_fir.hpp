// Along a row, each tap of a FIR loads vectors of its own, and many of those straddle two cache lines. For a
// long kernel it is quicker to cut the row into a segment for each lane, and to slide down their cells.
#pragma once

#include "core/kernels/sliding_fir.hpp"
#include "core/kernels/transpose.hpp"

namespace extb {

/// Gives the bytes of horizontalFir. Returns false, and does nothing, where that is as quick.
template <class Math, class Out, bool HasPivot>
EXTB_INLINE bool slideAlong(const Byte* row, Index pixelBytes, const FirTaps& taps, Byte* out, Index width) {
    using Work = typename Math::Work;
    using Cell = SlidingCell<Math>;
    // Narrower vectors seldom straddle.
    if constexpr (Math::kType != WorkType::Fixed && kHasSlidingLoops<Math, Work, HasPivot> &&
                  sizeof(typename Math::Vector) >= 32) {
        constexpr int kLeastTaps = 13;  // on a Zen 5, 9 lose a tenth and 17 gain one
        constexpr Index kMostCells = 20 * 1024 / Cell::kBytes;
        constexpr Index kSide = Transposer<typename Math::Set, Work>::kSide;
        constexpr int kLinesOfStep = kWindowOutputs * Cell::kLanes * sizeof(Out) / kCacheLineBytes;
        const Index channels = pixelBytes / Index{sizeof(Work)};
        const Index margin = taps.last * channels;
        if (taps.count < kLeastTaps || !canSlide<Math, Work>(taps) || taps.delta != 0 ||
            3 * margin > kMostCells || width < 2 * margin * Cell::kLanes) {
            return false;
        }

        // The samples of a segment are whole steps of the windows. The last segments may overlap.
        const Index step = kWindowOutputs * channels;
        const Index longest = (kMostCells - margin) / step * step;
        const Index segments = ((width - 1) / (longest * Cell::kLanes) + 1) * Cell::kLanes;
        const Index length = ((width - 1) / (segments * step) + 1) * step;
        alignas(kMaxVectorBytes) Byte cells[kMostCells * Cell::kBytes];
        for (Index first = 0; first < width; first += length * Cell::kLanes) {
            const Byte* from[Cell::kLanes];
            Byte* to[Cell::kLanes];
            for (Index i = 0; i < Cell::kLanes; ++i) {
                const Index x = first + (i + 1) * length < width ? first + i * length : width - length;
                from[i] = row + x * Index{sizeof(Work)};
                to[i] = out + x * Index{sizeof(Out)};
            }
            const Index last = length + margin - kSide;
            rowsToCells<Math, Cell>(from, 0, cells, last);
            rowsToCells<Math, Cell>(from, last * Index{sizeof(Work)}, cells + last * Cell::kBytes, kSide);
            withHead<1>(taps, [&](auto head) {
                ClosingWindows<Math, Work, decltype(head)::value, HasPivot>::sumCells(
                    cells, channels * Cell::kBytes, taps, length / channels, to[0], kLinesOfStep);
            });
            cellsToPixelRows<Math, Cell, Out>(cells, to, 0, length);
        }
        return true;
    }
    return false;
}

}  // namespace extb
