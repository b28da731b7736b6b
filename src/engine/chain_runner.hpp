#pragma once

#include "engine/recipe.hpp"

namespace cv::extbinomial::detail {

/// Advances chains of one kind side by side, for either axis.
class ChainRunner {
public:
    ChainRunner(const KernelSet& kernels, const Chain& chain, bool readsPixels) : chain_(chain) {
        const ChainKernels& kind = chain.inIntegers ? kernels.runningSums : kernels.blockSums;
        advance_ = readsPixels ? kind.fromPixels : kind.fromWork;
        stateBytes_ = kind.stateBytes(chain.boxes);
    }

    /// The size of one chain's state.
    Index stateBytes() const { return stateBytes_; }

    /// Needed once only: a state may go on to another line as it is, since warming up flushes the old one
    /// out.
    void clear(Byte* states, Index count) const { std::fill_n(states, count * stateBytes_, Byte{0}); }

    /// Prepares for the inputs at `positions`, of chains whose first input was at `start`.
    void moveTo(Span positions, Index start) {
        positions_ = positions;
        // A group of boxes can wait until those before it have filled.
        const ChainBoxes& boxes = chain_.boxes;
        activeBoxes_ = 0;
        for (Index filled = start; activeBoxes_ < boxes.count && filled < positions.end;) {
            const int end = std::min(activeBoxes_ + boxes.groupSize, boxes.count);
            while (activeBoxes_ < end) {
                filled += boxes.delay[activeBoxes_++] - 1;  // a ring may be one longer than needed
            }
        }
    }

    void advance(Byte* state, const Byte* const* in, Index inOffset, Byte* const* out,
                 Index outOffset) const {
        advance_({&chain_.boxes, activeBoxes_, positions_.begin, state, in, inOffset, out, outOffset,
                  static_cast<int>(positions_.size())});
    }

private:
    const Chain& chain_;
    AdvanceChain advance_;
    Index stateBytes_;
    Span positions_;
    int activeBoxes_ = 0;
};

}  // namespace cv::extbinomial::detail
