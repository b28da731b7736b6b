// The loops of a BlockMoments, which base/axis_forms.hpp draws, over the strips of a row.
#pragma once

#include "core/kernels/block_terms.hpp"
#include "core/kernels/rims.hpp"

namespace extb {

/// Only what the usual calls need is built for each input and each order. All else gives the same numbers.
template <class Math, class In>
class Moments {
public:
    /// A block's moments lie strip by strip.
    static void take(const Byte* const* block, const MomentTaps& taps, Byte* moments, Index width) {
        const Reader read(taps);
        auto* next = reinterpret_cast<Strip*>(moments);
        forEachUnit<Strip>(0, width, [&](Index x) EXTB_INLINE_LAMBDA {
            BlockTerms<Math, int>::take(read(block, taps.size, x), taps, next);
            next += stripsOfBlock(taps);
        });
    }

    static void sum(const MomentRun& run, const MomentTaps& taps, Index width) {
        const int end = run.phase + run.outputs;
        EXTB_ASSERT(run.phase >= 0 && end <= taps.size);
        const Reader read(taps);
        const auto sumRim = Rim<Math, Read>::sumFor(taps);
        const auto sumStrip =
            ofOrder(taps, [](auto order) { return &BlockTerms<Math, decltype(order)>::sum; });
        const RimWalk left{-1, taps.left, taps.size - end, taps.size - run.phase, taps.scratch};
        const RimWalk right{1, taps.right, run.phase, end, taps.scratch + Strip::kBytes};
        const Index leftLength = taps.left.shared + left.end - 1;
        StripRows<Math, Work> blocks{run.blocks, 0};
        forEachUnit<Strip>(0, width, [&](Index x) EXTB_INLINE_LAMBDA {
            const Strip& pivot = reinterpret_cast<const Strip*>(blocks.at(taps.blocks / 2))[taps.order - 1];
            const StripRows<Math, Read> before = read(run.left, leftLength, x);
            sumRim({before.first + leftLength - 1, before.offset}, pivot, left, taps.rimOrder);
            sumRim(read(run.right, taps.right.shared + end - 1, x), pivot, right, taps.rimOrder);
            sumStrip(blocks, pivot, run, taps, x * Index{sizeof(Work)});
            blocks.offset += stripsOfBlock(taps) * Strip::kBytes;
        });
    }

private:
    using Work = typename Math::Work;
    using Strip = PairedCell<typename Math::Vector>;

    static constexpr bool kIsUsual = Strip::kLanes > 1 && Math::kIsUsual;
    static constexpr bool kReadsInPlace =
        std::is_same_v<In, Work> || (kIsUsual && Math::kType == usualWork(sizeof(In)));
    using Read = std::conditional_t<kReadsInPlace, In, Work>;

    static EXTB_INLINE Index stripsOfBlock(const MomentTaps& taps) {
        return taps.order + (taps.keepsRemainders ? 1 : 0);
    }

    /// Supplies strips of rows. Unusual samples are widened to work first.
    class Reader {
    public:
        explicit EXTB_INLINE Reader(const MomentTaps& taps)
            : widened_(reinterpret_cast<Strip*>(taps.scratch) + 2 * taps.size + taps.order) {
            for (Index i = 0; !kReadsInPlace && i < taps.size + taps.right.shared; ++i) {
                addresses_[i] = reinterpret_cast<const Byte*>(widened_ + i);
            }
        }

        /// Good until the next call.
        EXTB_INLINE StripRows<Math, Read> operator()(const Byte* const* rows, Index count, Index x) const {
            const StripRows<Math, In> given{rows, x * Index{sizeof(In)}};
            if constexpr (kReadsInPlace) {
                return given;
            } else {
                for (Index i = 0; i < count; ++i) {
                    given.prefetchRow(i);
                    given(i).store(widened_ + i);
                }
                return {addresses_, 0};
            }
        }

    private:
        Strip* widened_;
        const Byte* addresses_[kReadsInPlace ? 1 : kMaxBlockSize * 3 / 2];
    };

    /// What `choose(order)` returns, where that order is a constant if there are loops for it.
    template <class Choose>
    static EXTB_INLINE auto ofOrder(const MomentTaps& taps, const Choose& choose) {
        constexpr int kLeast = 4;
        constexpr int kMost = Math::kType == WorkType::Fixed ? kLeast : kMostUnrolledMoments;
        auto chosen = choose(0);
        if constexpr (kIsUsual && Math::kType != WorkType::Double) {
            if (kLeast <= taps.order && taps.order <= kMost) {
                withCount<kMost, kLeast>(taps.order, [&](auto order) { chosen = choose(order); });
            }
        }
        return chosen;
    }
};

}  // namespace extb
