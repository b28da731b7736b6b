#pragma once

#include "core/base/axis_forms.hpp"
#include "core/kernels/kernel_set.hpp"

namespace extb {

/// Advances chains of one kind side by side, for either axis.
class ChainRunner {
public:
    /// `height` is at most tallestFor(chain).
    ChainRunner(const RowReader& reader, const Chain& chain, CellHeight height)
        : chain_(&chain),
          kernel_(chain.isNarrow     ? reader.narrowSums[height]
                  : chain.inIntegers ? reader.runningSums
                                     : reader.blockSums),
          stateBytes_(kernel_.stateBytes(chain.boxes)) {}

    static CellHeight tallestFor(const Chain& chain) { return chain.isNarrow ? kTallCells : kPlainCells; }

    /// The size of one chain's state.
    Index stateBytes() const { return stateBytes_; }

    /// Needed once only. A state can go on to another line as it is: that line's first `delay` inputs, whose
    /// outputs are not used, push the old line out.
    void clear(Byte* states, Index count) const { std::fill_n(states, count * stateBytes_, Byte{0}); }

    /// Prepares for the inputs at `positions`, of chains whose first input was at `start`.
    void moveTo(Span positions, Index start) {
        positions_ = positions;
        // At a line's start a box gives nothing of use until its window is full, so the later boxes
        // are not run yet.
        const ChainBoxes& boxes = chain_->boxes;
        activeBoxes_ = 0;
        for (Index filled = start; activeBoxes_ < boxes.count && filled < positions.end;) {
            const int end = std::min(activeBoxes_ + boxes.boxesPerShift, boxes.count);
            while (activeBoxes_ < end) {
                filled += boxes.delay[activeBoxes_++] - 1;  // a delay is at most the box's width
            }
        }
    }

    /// Every step has an output of its own, which may be its input.
    void advance(Byte* state, const Byte* const* in, Index inOffset, Byte* const* out, Index outOffset,
                 Index lineStep = 0) const {
        kernel_.advance({&chain_->boxes, activeBoxes_, positions_.begin, state, in, inOffset, out, outOffset,
                         static_cast<int>(positions_.size()), lineStep});
    }

private:
    const Chain* chain_;
    ChainKernel kernel_;
    Index stateBytes_;
    Span positions_;
    int activeBoxes_ = 0;
};

}  // namespace extb
