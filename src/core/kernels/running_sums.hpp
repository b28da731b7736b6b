// The wide accumulator chain for integer pixels. Its sums are exact, so a result depends on its window alone:
// nothing drifts, wherever the chain started.
//
// A box is a comb, then a running sum. The comb is the step from one window's sum to the next:
//
//     inputs          a  b  c  d  e
//     last window     1  1  1  1  .
//     this window     .  1  1  1  1
//     comb           -1  .  .  . +1        sum += e - a, where `a` comes out of a delay line
//
// The first box has ends of a fractional weight w. With r = 1 - w:
//
//     inputs          a  b  c  d  e  f
//     last window     w  1  1  1  w  .
//     this window     .  w  1  1  1  w
//     comb           -w -r  .  . +r +w     sum += (r e + w f) - (w a + r b)
//
// So each input is split into its end share, w x, and the rest, r x. The second bracket was worked out when
// `b` was new, and has waited in the delay line since.
//
// Boxes go singly or in pairs: first their combs, on narrow samples, then their sums in 32 bits. A
// shift makes the last sum a narrow sample again, so nothing overflows however many boxes follow.
//
//     x -> comb -> comb -> sum -> sum -> shift -> comb -> comb -> sum -> sum -> shift -> result
//          \__ narrow __/  \_ 32 bits _/          \__ narrow __/  \_ 32 bits _/    (degree 4)
#pragma once

#include "core/kernels/arithmetic.hpp"
#include "core/kernels/box_groups.hpp"
#include "core/kernels/delay_line.hpp"

namespace extb {

/// For fixed work, samples have 16 bits: twice the lanes for the combs, and half the memory for the delay
/// lines.
template <class Set>
class ShortSamples {
public:
    using Shorts = Vec<Set, std::int16_t>;
    using Sample = Pack<Shorts, 1>;
    using Sum = Wide<Set, std::int32_t>;
    static constexpr bool kMayPair = true;

    explicit EXTB_INLINE ShortSamples(const ChainBoxes& boxes)
        : negatedEndWeight_(static_cast<std::int16_t>(-boxes.endWeight * kFixedWeightOne)),
          gain_(static_cast<std::int16_t>((boxes.outputScale - 1) * kFixedWeightOne)) {}

    static EXTB_INLINE Sample load(const Byte* from) {
        return {{Set::widenToShort(from) << kChainFractionBits}};
    }
    static EXTB_INLINE Sample load(const std::int16_t* from) {
        const Shorts scale(std::int16_t{kFixedWeightOne >> (kFixedFractionBits - kChainFractionBits)});
        return {{Set::mulRound(Shorts::load_unaligned(from), scale)}};
    }
    EXTB_INLINE Sample negatedEnd(const Sample& x) const {
        return {{Set::mulRound(x.part[0], negatedEndWeight_)}};
    }
    static EXTB_INLINE Sum widen(const Sample& x) { return Set::unpack(x.part[0]); }
    static EXTB_INLINE Sample narrow(const Sum& x) { return {{Set::pack(x)}}; }
    EXTB_INLINE void store(std::int16_t* to, const Sample& x) const {
        (x.part[0] + Set::mulRound(x.part[0], gain_)).store_unaligned(to);
    }

private:
    Shorts negatedEndWeight_;
    Shorts gain_;
};

/// For float work, samples have as many bits as one box can sum.
template <class Set>
class IntSamples {
public:
    using Floats = Vec<Set, float>;
    using Sample = Pack<Vec<Set, std::int32_t>, 1>;
    using Sum = Sample;
    static constexpr bool kMayPair = false;

    explicit EXTB_INLINE IntSamples(const ChainBoxes& boxes)
        : negatedEndWeight_(static_cast<float>(-boxes.endWeight)),
          inputScale_(boxes.inputScale),
          outputScale_(boxes.outputScale) {}

    template <class In>
    EXTB_INLINE Sample load(const In* from) const {
        return {{Set::toInt(RealMath<Set, float, false>::load(from).part[0] * inputScale_)}};
    }
    EXTB_INLINE Sample negatedEnd(const Sample& x) const {
        return {{Set::toInt(Set::toFloat(x.part[0]) * negatedEndWeight_)}};
    }
    static EXTB_INLINE Sum widen(const Sample& x) { return x; }
    static EXTB_INLINE Sample narrow(const Sum& x) { return x; }
    EXTB_INLINE void store(float* to, const Sample& x) const {
        (Set::toFloat(x.part[0]) * outputScale_).store_unaligned(to);
    }

private:
    Floats negatedEndWeight_;
    Floats inputScale_;
    Floats outputScale_;
};

template <class Set, class Work>
class RunningSums {
    using Samples = std::conditional_t<std::is_same_v<Work, float>, IntSamples<Set>, ShortSamples<Set>>;
    using Sample = typename Samples::Sample;
    using Sum = typename Samples::Sum;
    using Ints = Vec<Set, std::int32_t>;

public:
    /// The previous input's two shares, then for each box its sum and its delay line.
    static Index stateBytes(const ChainBoxes& boxes) {
        Index bytes = 2 * Sample::kBytes;
        for (int k = 0; k < boxes.count; ++k) {
            bytes += Sum::kBytes + DelayLine<Sample>::stateBytes(boxes.delay[k]);
        }
        return bytes;
    }

    template <class In>
    static void advance(const ChainRun& run) {
        forEachBoxGroup<Set, In>(run, [&](auto group, Byte* state) {
            using Group = decltype(group);
            if constexpr (Samples::kMayPair && Group::kEnd - Group::kBegin > 1) {
                if (run.boxes->boxesPerShift == 2) return advanceBoxes<Group, 2>(run, state);
            }
            return advanceBoxes<Group, 1>(run, state);
        });
    }

private:
    /// Added to a sum while it is in a register, this turns its shift into rounding.
    static EXTB_INLINE Sum half(int shift) { return Sum::all(Ints((1 << shift) >> 1)); }

    template <class Group, int BoxesPerShift>
    static EXTB_NOINLINE Byte* advanceBoxes(const ChainRun run, Byte* state) {
        constexpr int kEnd = Group::kEnd;
        constexpr bool kIsFirst = Group::kBegin == 0;
        const ChainBoxes& boxes = *run.boxes;
        const Samples samples(boxes);
        Sample previousRest = Sample::load(run.state);
        Sample previousNegatedEnd = Sample::load(run.state + Sample::kBytes);
        Byte* savedSums[kEnd];
        Sum sums[kEnd];
        Ints shifts[kEnd];
        DelayLine<Sample> delayLines[kEnd];
        if constexpr (kIsFirst) state += 2 * Sample::kBytes;
        EXTB_UNROLL
        for (int k = Group::kBegin; k < kEnd; ++k) {
            savedSums[k] = state;
            sums[k] = Sum::load(state) + half(boxes.shift[k]);
            shifts[k] = Set::shiftCount(boxes.shift[k]);
            state = delayLines[k].open(state + Sum::kBytes, boxes.delay[k]);
        }

        for (int step = 0; step < run.count; ++step) {
            Byte* out = run.out[step] + run.outOffset;
            Sample value;
            if constexpr (kIsFirst) {
                const Byte* in = run.in[step] + run.inOffset;
                prefetch(in, kAheadInStrips);
                prefetch(out, kAheadInStrips);
                const Sample newest = samples.load(reinterpret_cast<const typename Group::Input*>(in));
                const Sample negatedEnd = samples.negatedEnd(newest);
                const Sample rest = newest + negatedEnd;
                value = previousRest - negatedEnd - delayLines[0].exchange(rest - previousNegatedEnd);
                previousRest = rest;
                previousNegatedEnd = negatedEnd;
            } else {
                value = Sample::load(out);
            }

            EXTB_UNROLL
            for (int k = Group::kBegin; k < kEnd; ++k) {
                if (k > 0) value = value - delayLines[k].exchange(value);
                const int first = k - k % BoxesPerShift;
                if (k + 1 < kEnd && k + 1 < first + BoxesPerShift) continue;
                sums[first] = sums[first] + Samples::widen(value);
                if (k > first) sums[k] = sums[k] + sums[first];
                Sum shifted = sums[k];
                EXTB_UNROLL
                for (auto& part : shifted.part) part = Set::shiftRight(part, shifts[k]);
                value = Samples::narrow(shifted);
            }
            Group::isLast(run) ? samples.store(reinterpret_cast<Work*>(out), value) : value.store(out);
        }

        if constexpr (kIsFirst) {
            previousRest.store(run.state);
            previousNegatedEnd.store(run.state + Sample::kBytes);
        }
        EXTB_UNROLL
        for (int k = Group::kBegin; k < kEnd; ++k) {
            (sums[k] - half(boxes.shift[k])).store(savedSums[k]);
            delayLines[k].close();
        }
        return state;
    }
};

}  // namespace extb
