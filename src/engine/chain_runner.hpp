#pragma once

#include "engine/recipe.hpp"

namespace cv::extbinomial::detail {

/// Advances chains of one kind side by side, for either axis.
class ChainRunner {
public:
    ChainRunner(const KernelSet& kernels, const Chain& chain, bool readsPixels) : chain_(chain) {
        const ChainKernels& kind = chain.inIntegers ? kernels.runningSums : kernels.blockSums;
        advance_ = readsPixels ? kind.fromPixels : kind.fromWork;
        stateBytes_ = (chain.boxes.count + chain.delay + (chain.inIntegers ? chain.boxes.count - 1 : 0)) *
                      kind.slotBytes;
    }

    /// The size of one chain's state, which starts as zeros.
    Index stateBytes() const { return stateBytes_; }

    /// Sets the position of the next inputs. Rings are anchored to the image, so that block sums round the
    /// same way wherever a tile starts.
    void moveTo(Index position) {
        for (int k = 0; k < chain_.boxes.count; ++k) {
            phases_[k] = static_cast<int>(floorModulo(position, chain_.boxes.delay[k]));
        }
    }

    void advance(Byte* state, const Byte* const* in, Index inOffset, Byte* const* out, Index outOffset,
                 Index count) const {
        advance_({&chain_.boxes, phases_, state, in, inOffset, out, outOffset, static_cast<int>(count)});
    }

private:
    const Chain& chain_;
    AdvanceChain advance_;
    Index stateBytes_;
    int phases_[kMaxBoxes] = {};
};

}  // namespace cv::extbinomial::detail
