// The accumulator chain for floating-point pixels. A box is the suffix sum of the previous block of inputs
// plus the prefix sum of the present one. Nothing is subtracted, so nothing drifts or turns negative, and a
// NaN is forgotten once the box has passed it.
//
//     inputs    | a  b  c  d | e  f  g  h |      blocks of 4, for a box of 5 taps
//     window            c  d   e  f  g           (c + d) + (e + f) + g: suffix, prefix, newest
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

template <class Set, class Work>
struct BlockSums {
    using Doubles = DoubleMath<Set>;
    using Slot = typename Doubles::Unit;
    using Vector = typename Doubles::Vector;

    /// For each box its prefix sum, then its block.
    static Index stateBytes(const ChainBoxes& boxes) {
        Index bytes = 0;
        for (int k = 0; k < boxes.count; ++k) bytes += (boxes.delay[k] + 1) * Slot::kBytes;
        return bytes;
    }

    template <class In>
    static void advance(const ChainRun& run) {
        constexpr int kSteps = 32;
        const ChainBoxes& boxes = *run.boxes;
        int phases[kMaxBoxes];
        // Blocks are anchored to the image, so that the sums round the same way wherever a tile starts.
        for (int k = 0; k < run.activeBoxes; ++k) {
            const auto remainder = static_cast<int>(run.position % boxes.delay[k]);
            phases[k] = remainder < 0 ? remainder + boxes.delay[k] : remainder;
        }

        for (int first = 0; first < run.count; first += kSteps) {
            const int count = run.count - first < kSteps ? run.count - first : kSteps;
            Slot values[kSteps];
            for (int i = 0; i < count; ++i) {
                values[i] = Doubles::load(reinterpret_cast<const In*>(run.in[first + i] + run.inOffset));
            }
            Byte* state = run.state;
            for (int k = 0; k < run.activeBoxes; ++k) {
                phases[k] = advanceBox(boxes, k, phases[k], state, values, count);
                state += (boxes.delay[k] + 1) * Slot::kBytes;
            }
            for (int i = 0; i < count; ++i) {
                Doubles::store(reinterpret_cast<Work*>(run.out[first + i] + run.outOffset), values[i]);
            }
        }
    }

private:
    /// Slots before `phase` hold the present block's inputs, the others the previous block's suffix sums.
    static EXTB_INLINE int advanceBox(const ChainBoxes& boxes, int box, int phase, Byte* state, Slot* values,
                                      int count) {
        const int length = boxes.delay[box];
        const Vector scale(boxes.scale[box]);
        const Vector endWeight(boxes.endWeight[box]);
        Byte* block = state + Slot::kBytes;
        Slot prefix = Slot::load(state);
        for (int i = 0; i < count; ++i) {
            Byte* slot = block + phase * Slot::kBytes;
            const Slot newest = values[i] * scale;
            values[i] = Slot::load(slot) + newest * endWeight + prefix;
            prefix = prefix + newest;
            newest.store(slot);
            if (++phase == length) {
                toSuffixSums(block, length, endWeight);
                prefix = Slot::zero();
                phase = 0;
            }
        }
        prefix.store(state);
        return phase;
    }

    static EXTB_INLINE void toSuffixSums(Byte* block, int length, Vector endWeight) {
        Slot suffix = Slot::zero();
        for (Index i = length - 1; i >= 0; --i) {
            const Slot input = Slot::load(block + i * Slot::kBytes);
            (input * endWeight + suffix).store(block + i * Slot::kBytes);
            suffix = suffix + input;
        }
    }
};

}  // namespace extb
