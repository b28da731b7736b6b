// The accumulator chain for integer pixels. Every sum is exact, and shifts between boxes keep it within
// 32 bits, so a result depends on its window alone: nothing drifts, wherever the chain started.
#pragma once

#include "kernels/arithmetic.hpp"
#include "kernels/with_count.hpp"

namespace cv::extbinomial::detail {

template <class Set, class Work>
struct RunningSums {
    using Ints = Vec<Set, std::int32_t>;
    using Floats = Vec<Set, float>;
    using Slot = Pack<Ints, static_cast<int>(Vec<Set, Work>::size / Ints::size)>;

    template <class In>
    static void advance(const ChainRun& run) {
        withCount<kMaxBoxes>(run.boxes->count,
                             [&](auto count) { advanceBoxes<In, decltype(count)::value>(run); });
    }

private:
    class Ring {
    public:
        EXTB_INLINE void open(Byte* state, int delay, int phase) {
            begin_ = state + Slot::kBytes;
            end_ = begin_ + delay * Slot::kBytes;
            slot_ = begin_ + phase * Slot::kBytes;
        }
        EXTB_INLINE Byte* sum() const { return begin_ - Slot::kBytes; }
        EXTB_INLINE Byte* end() const { return end_; }

        EXTB_INLINE Slot exchange(const Slot& newest) {
            const Slot oldest = Slot::load(slot_);
            newest.store(slot_);
            slot_ += Slot::kBytes;
            slot_ = slot_ == end_ ? begin_ : slot_;
            return oldest;
        }

    private:
        Byte* begin_;
        Byte* end_;
        Byte* slot_;
    };

    template <class In>
    static EXTB_INLINE Slot load(const In* from, Floats scale) {
        Slot result;
        EXTB_UNROLL
        for (int i = 0; i < Slot::kVectors; ++i) {
            if constexpr (std::is_same_v<In, float>) {
                result.part[i] = Set::toInt(Floats::load_unaligned(from) * scale);
            } else {
                result.part[i] = Set::widen(from + i * Slot::kVectorLanes);
            }
        }
        return result;
    }

    static EXTB_INLINE void store(Work* to, const Slot& inner, const Slot& ends, Floats innerScale,
                                  Floats endScale) {
        EXTB_UNROLL
        for (int i = 0; i < Slot::kVectors; ++i) {
            const Floats value =
                Set::toFloat(inner.part[i]) * innerScale + Set::toFloat(ends.part[i]) * endScale;
            if constexpr (std::is_same_v<Work, float>) {
                value.store_unaligned(to);
            } else {
                Set::narrow(to + i * Slot::kVectorLanes, Set::toInt(value));
            }
        }
    }

    template <class In, int Count>
    static void advanceBoxes(const ChainRun run) {
        constexpr int kLast = Count - 1;
        const ChainBoxes& boxes = *run.boxes;
        const Floats inputScale(boxes.inputScale);
        const Floats innerScale(boxes.innerScale);
        const Floats endScale(boxes.endScale);

        Ring rings[Count];
        Slot sums[Count];
        Ints shifts[Count];
        EXTB_UNROLL
        for (int k = 0; k < Count; ++k) {
            rings[k].open(k == 0 ? run.state : rings[k - 1].end(), boxes.delay[k], run.phases[k]);
            sums[k] = Slot::load(rings[k].sum());
            shifts[k] = Set::shiftCount(boxes.shift[k]);
        }

        for (int step = 0; step < run.count; ++step) {
            Slot value = load(reinterpret_cast<const In*>(run.in[step] + run.inOffset), inputScale);
            EXTB_UNROLL
            for (int k = 0; k < kLast; ++k) {
                sums[k] = sums[k] - rings[k].exchange(value) + value;
                EXTB_UNROLL
                for (int i = 0; i < Slot::kVectors; ++i)
                    value.part[i] = Set::shiftRight(sums[k].part[i], shifts[k]);
            }
            const Slot oldest = rings[kLast].exchange(value);
            const Slot inner = sums[kLast] - oldest;
            sums[kLast] = inner + value;
            store(reinterpret_cast<Work*>(run.out[step] + run.outOffset), inner, oldest + value, innerScale,
                  endScale);
        }

        EXTB_UNROLL
        for (int k = 0; k < Count; ++k) sums[k].store(rings[k].sum());
    }
};

}  // namespace cv::extbinomial::detail
