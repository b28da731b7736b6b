// The accumulator chain of running_sums.hpp for 8-bit pixels, with its sums in 16 bits too. Samples are
// scaled so that a box's sum just fills an unsigned short. That sum is exact, though it may wrap on the way,
// and one rounding multiplication scales it for the next box:
//
//     x -> scale -> comb -> sum -> scale -> comb -> sum -> scale -> result      (degree 2)
//
// The multiplication is signed, so a sum is held less 2^15. The product is then short by exactly the
// multiplier, which the next sum makes up for from its start. So black stays 0, and no result is negative.
#pragma once

#include "core/kernels/arithmetic.hpp"
#include "core/kernels/box_groups.hpp"
#include "core/kernels/delay_line.hpp"

namespace extb {

template <class Set, class Cell>
class ShortSums {
    using Shorts = Vec<Set, std::int16_t>;

public:
    /// For each box its sum, then its delay line.
    static Index stateBytes(const ChainBoxes& boxes) {
        Index bytes = 0;
        for (int k = 0; k < boxes.count; ++k) {
            bytes += Cell::kBytes + DelayLine<Cell>::stateBytes(boxes.delay[k]);
        }
        return bytes;
    }

    template <class In>
    static void advance(const ChainRun& run) {
        forEachBoxGroup<Set, In>(
            run, [&](auto group, Byte* state) { return advanceBoxes<decltype(group)>(run, state); });
    }

private:
    static EXTB_INLINE Cell scaled(const Cell& value, Shorts multiplier) {
        return FixedMath<Set>::product(value, multiplier);
    }

    static EXTB_INLINE Cell load(const std::int16_t* from, std::int16_t multiplier) {
        return scaled(Cell::load(from), Shorts(multiplier));
    }
    static EXTB_INLINE Cell load(const Byte* from, std::int16_t times) {
        Cell cell;
        EXTB_UNROLL
        for (int i = 0; i < Cell::kVectors; ++i) {
            cell.part[i] = Set::widenAndMultiply(from + i * Cell::kVectorLanes, times);
        }
        return cell;
    }

    /// With few registers, GCC would otherwise copy and spill the sums at each step.
    static EXTB_INLINE void keepInPlace([[maybe_unused]] Cell& sum) {
        if constexpr (Set::kRegisters <= 16) Set::settle(sum);
    }

    /// What box k's sum is for black. A state has it without this, and so can start as zeros.
    static EXTB_INLINE Cell startOfSum(const ChainBoxes& boxes, int k) {
        const int shortfall = k > 0 ? boxes.multiplier[k - 1] * boxes.delay[k] : 0;
        return Cell::all(Shorts(static_cast<std::int16_t>(shortfall - kFixedWeightOne)));
    }

    template <class Group>
    static EXTB_NOINLINE Byte* advanceBoxes(const ChainRun run, Byte* state) {
        constexpr int kEnd = Group::kEnd;
        const ChainBoxes& boxes = *run.boxes;
        const std::int16_t inputMultiplier = boxes.inputMultiplier;
        const Shorts negatedEndWeight(boxes.negatedEndWeight);
        const Shorts shortfall(Group::isLast(run) ? boxes.multiplier[kEnd - 1] : std::int16_t{0});
        Byte* savedSums[kEnd];
        Cell sums[kEnd];
        Shorts multipliers[kEnd];
        DelayLine<Cell> delayLines[kEnd];
        EXTB_UNROLL
        for (int k = Group::kBegin; k < kEnd; ++k) {
            savedSums[k] = state;
            sums[k] = Cell::load(state) + startOfSum(boxes, k);
            multipliers[k] = Shorts(boxes.multiplier[k]);
            state = delayLines[k].open(state + Cell::kBytes, boxes.delay[k]);
        }

        // Only a horizontal stage reads work, and its line needs neither a list of addresses nor prefetching.
        constexpr bool kIsLine = std::is_same_v<typename Group::Input, std::int16_t>;
        Byte* const line = run.out[0] + run.outOffset;
        for (Index step = 0; step < run.count; ++step) {
            Byte* out = kIsLine ? line + step * run.lineStep : run.out[step] + run.outOffset;
            Cell value;
            if constexpr (Group::kBegin == 0) {
                const Byte* in = kIsLine ? out : run.in[step] + run.inOffset;
                if constexpr (!kIsLine) {
                    prefetch(in, kAheadInStrips);
                    prefetch(out, kAheadInStrips);
                }
                // The first box's two ends are weighed apart from the samples between them.
                const Cell newest = load(reinterpret_cast<const typename Group::Input*>(in), inputMultiplier);
                const Cell oldest = delayLines[0].exchange(newest);
                const Cell between = sums[0] - oldest;
                sums[0] = between + newest;
                keepInPlace(sums[0]);
                value = scaled(between - scaled(oldest + newest, negatedEndWeight), multipliers[0]);
            } else {
                value = Cell::load(out);
            }
            EXTB_UNROLL
            for (int k = Group::kBegin == 0 ? 1 : Group::kBegin; k < kEnd; ++k) {
                sums[k] = sums[k] - delayLines[k].oldest();
                keepInPlace(sums[k]);
                delayLines[k].replaceOldest(value);
                sums[k] = sums[k] + value;
                keepInPlace(sums[k]);
                value = scaled(sums[k], multipliers[k]);
            }
            (value + Cell::all(shortfall)).store(out);
        }

        EXTB_UNROLL
        for (int k = Group::kBegin; k < kEnd; ++k) {
            (sums[k] - startOfSum(boxes, k)).store(savedSums[k]);
            delayLines[k].close();
        }
        return state;
    }
};

}  // namespace extb
