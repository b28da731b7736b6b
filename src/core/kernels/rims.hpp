// A rim of a BlockMoments, for one strip.
#pragma once

#include "core/kernels/strips.hpp"

namespace extb {

/// Its samples count from the blocks outwards, and its outputs from the one that has the fewest of them. The
/// values are negated: x86 can subtract a sample from the pivot straight from memory, but not the other way.
struct RimWalk {
    Index way;  ///< from one sample's row to the next
    RimTaps rim;
    int first;  ///< of the outputs that are wanted
    int end;
    Byte* values;  ///< a strip for each output of the group; the other rim's lie between
};

template <class Math, class In>
class Rim : Strips<Math> {
    using Base = Strips<Math>;
    using Base::clear, Base::move, Base::spread, Base::weightsOf;
    using typename Base::Strip, typename Base::Weight;
    using Rows = StripRows<Math, In>;

public:
    /// `rows(0)` is the sample next to the blocks.
    using Sum = void (*)(Rows rows, const Strip& pivot, const RimWalk& walk, int order);

    static EXTB_INLINE Sum sumFor(const MomentTaps& taps) {
        Sum sum = &sumTaps;
        if constexpr (Math::kType == WorkType::Double) {
            if (taps.rimOrder > 0) sum = &runManySums;
        } else if (taps.rimOrder > 0) {
            withCount<kMaxNarrowRimOrder>(taps.rimOrder,
                                          [&](auto order) { sum = &runFewSums<decltype(order)::value>; });
        }
        return sum;
    }

private:
    static void sumTaps(Rows rows, const Strip& pivot, const RimWalk& walk, int /*order*/) {
        for (Index i = walk.rim.shared + walk.end - 2; i >= 0; --i) rows.prefetchRow(walk.way * i);
        inPasses<1>(walk.first, walk.end, [&](int output, auto count) EXTB_INLINE_LAMBDA {
            sumTapsOf<decltype(count)::value>(rows, pivot, walk, output);
        });
    }

    template <int Count>
    static void sumTapsOf(Rows rows, const Strip& given, const RimWalk& walk, int output) {
        const Strip pivot = Strip::load(&given);
        const Weight* atCut = weightsOf(walk.rim.in);
        const Index way = walk.way;
        Strip sums[Count];
        clear(sums);
        for (const Weight* weights = atCut + walk.rim.shared + output; weights != atCut;
             move(rows.first, way)) {
            move(weights, -1);
            spread(pivot - rows(0), weights, sums);
        }
        // A tap of zero would not keep a NaN out, so the last samples go only to the outputs that reach them.
        EXTB_UNROLL
        for (int extra = 1; extra < Count; ++extra, move(rows.first, way)) {
            const Strip sample = pivot - rows(0);
            EXTB_UNROLL
            for (int i = extra; i < Count; ++i) {
                Math::addProduct(sums[i], sample, Math::splat(atCut[i - extra]));
            }
        }
        auto* values = reinterpret_cast<Strip*>(walk.values) + 2 * output;
        EXTB_UNROLL
        for (int i = 0; i < Count; ++i) sums[i].store(values + 2 * i);
    }

    template <int Order>
    static void runFewSums(Rows rows, const Strip& pivot, const RimWalk& walk, int /*order*/) {
        runSums<Order>(rows, pivot, walk, Constant<Order>(), 0);
    }

    static void runManySums(Rows rows, const Strip& pivot, const RimWalk& walk, int order) {
        inPasses<1>(0, order, [&](int first, auto count) EXTB_INLINE_LAMBDA {
            runSums<decltype(count)::value>(rows, pivot, walk, order, first);
        });
    }

    /// Unless `order` is a constant, there may be several passes, of which the later add to the values.
    template <int Count, class Order>
    static void runSums(Rows rows, const Strip& given, const RimWalk& walk, Order order, int firstSum) {
        const Strip pivot = Strip::load(&given);
        const Index way = walk.way;
        const Weight* in = weightsOf(walk.rim.in) + firstSum;
        const Weight* out = weightsOf(walk.rim.out) + Index{walk.first} * order + firstSum;
        Strip sums[Count];
        clear(sums);
        const auto takeIn = [&]() EXTB_INLINE_LAMBDA {
            rows.prefetchRow(0);
            spread(pivot - rows(0), in, sums);
            move(rows.first, way);
            move(in, order);
        };
        for (Index before = walk.rim.shared + walk.first; before > 0; --before) takeIn();
        auto* values = reinterpret_cast<Strip*>(walk.values) + 2 * walk.first;
        for (const Strip* last = values + 2 * (walk.end - walk.first - 1);; values += 2, move(out, order)) {
            Strip value;
            if (std::is_same_v<Order, int> && firstSum > 0) {
                value = Strip::load(values);
                Math::addProduct(value, sums[0], Math::splat(out[0]));
            } else {
                value = Math::product(sums[0], Math::splat(out[0]));
            }
            EXTB_UNROLL
            for (int m = 1; m < Count; ++m) Math::addProduct(value, sums[m], Math::splat(out[m]));
            value.store(values);
            if (values == last) return;
            takeIn();
        }
    }
};

}  // namespace extb
