// The loops of a BlockMoments, which base/axis_forms.hpp draws. They run down rows, a strip of columns at a
// time.
#pragma once

#include "core/base/limits.hpp"
#include "core/kernels/arithmetic.hpp"

namespace extb {

template <class Math, class In>
class Moments {
public:
    static void take(const Byte* const* block, const MomentTaps& taps, Byte* const* moments, Index width) {
        withOrder(taps, [&](auto order) { takeOf<decltype(order)::value>(block, taps, moments, width); });
    }

    static void sum(const MomentRun& run, const MomentTaps& taps, Index width) {
        EXTB_ASSERT(run.phase >= 0 && run.phase + run.outputs <= taps.size && taps.size <= kMaxBlockSize);
        withOrder(taps, [&](auto order) { sumOf<decltype(order)::value>(run, taps, width); });
    }

private:
    using Cell = typename Math::Cell;
    using Vector = typename Math::Vector;
    using Weight = typename Math::Weight;
    using Work = typename Math::Work;

    template <class Use>
    static EXTB_INLINE void withOrder(const MomentTaps& taps, const Use& use) {
        constexpr int kLess = kFewestMomentsIn[static_cast<int>(Math::kType)] - 1;
        withCount<kMostMomentsIn[static_cast<int>(Math::kType)] - kLess>(taps.order - kLess, [&](auto count) {
            use(std::integral_constant<int, decltype(count)::value + kLess>());
        });
    }

    /// Calls `step(x, strip)` for strips that cover a row. Two vectors at once share their weights and
    /// addresses.
    template <class Step>
    static EXTB_INLINE void forEachStrip(Index width, const Step& step) {
        constexpr bool kPairs = Cell::kVectors == 1 && Cell::kLanes > 1;
        using Pair = Pack<Vector, 2>;
        // Only work can be as narrow as one cell, or be written over.
        using Last = std::conditional_t<kPairs && !std::is_same_v<In, Work>, Pair, Cell>;
        Index x = 0;
        if constexpr (kPairs && std::is_same_v<In, Work>) {
            for (; x + Pair::kLanes <= width; x += Pair::kLanes) step(x, Pair());
        }
        forEachUnit<Last>(x, width, [&](Index at) EXTB_INLINE_LAMBDA { step(at, Last()); });
    }

    template <class Strip>
    static EXTB_INLINE Strip input(const Byte* row, Index x) {
        const In* from = reinterpret_cast<const In*>(row) + x;
        prefetch(from, kAheadInStrips);
        if constexpr (std::is_same_v<Strip, Cell>) {
            return Math::loadCell(from);
        } else {
            return {{Math::loadCell(from).part[0], Math::loadCell(from + Cell::kLanes).part[0]}};
        }
    }

    template <class Strip>
    static EXTB_INLINE Strip work(const Byte* row, Index x) {
        return Strip::load(row + x * Index{sizeof(Work)});
    }

    /// Adds `value` to each of the sums by the next weight.
    template <int Order, class Strip>
    static EXTB_INLINE void spread(const Strip& value, const Weight*& weights, Strip (&sums)[Order]) {
        EXTB_UNROLL
        for (Strip& sum : sums) Math::addProduct(sum, value, Math::splat(*weights++));
    }

    template <int Order>
    static void takeOf(const Byte* const* block, const MomentTaps taps, Byte* const* moments, Index width) {
        forEachStrip(width, [&](Index x, auto strip) EXTB_INLINE_LAMBDA {
            using Strip = decltype(strip);
            Strip sums[Order];
            EXTB_UNROLL
            for (Strip& sum : sums) sum = Strip::zero();
            const Strip first = input<Strip>(block[0], x);
            const auto* weights = static_cast<const Weight*>(taps.toMoments);
            for (int i = 1; i < taps.size; ++i) spread(input<Strip>(block[i], x) - first, weights, sums);
            sums[0] = sums[0] + first;
            EXTB_UNROLL
            for (int q = 0; q < Order; ++q) sums[q].store(moments[q] + x * Index{sizeof(Work)});
        });
    }

    /// Running sums, each of the one before, that start at the blocks and move outwards.
    template <int Sums, class Strip>
    class Rim {
    public:
        EXTB_INLINE Rim(const MomentTaps& taps, const Strip& pivot) : pivot_(pivot) {
            const auto* weights = static_cast<const Weight*>(taps.rim);
            factor_ = Math::splat(weights[0]);
            EXTB_UNROLL
            for (int q = 0; q < Sums; ++q) {
                sums_[q] = Strip::zero();
                weights_[q] = Math::splat(weights[q + 1]);
            }
        }

        EXTB_INLINE void takeIn(const Strip& sample) {
            Math::addProduct(sums_[0], sample - pivot_, factor_);
            EXTB_UNROLL
            for (int q = 1; q < Sums; ++q) Math::addProduct(sums_[q], sums_[q - 1], factor_);
        }

        EXTB_INLINE Strip addedTo(Strip value) const {
            EXTB_UNROLL
            for (int q = 0; q < Sums; ++q) Math::addProduct(value, sums_[q], weights_[q]);
            return value;
        }

    private:
        Strip pivot_;
        Vector factor_;
        Strip sums_[Sums];
        Vector weights_[Sums];
    };

    /// The blocks' part of each output.
    template <int Order, class Strip>
    static EXTB_INLINE void drawCurve(const MomentRun& run, const MomentTaps& taps, const Strip& pivot,
                                      Index x, Strip* values) {
        Strip terms[Order];
        EXTB_UNROLL
        for (Strip& term : terms) term = Strip::zero();
        const auto* weights = static_cast<const Weight*>(taps.toCurve);
        for (const Byte* const* block = run.moments; block != run.moments + taps.blocks * Order;
             block += Order) {
            spread(work<Strip>(block[0], x) - pivot, weights, terms);
            EXTB_UNROLL
            for (int q = 1; q < Order; ++q) spread(work<Strip>(block[q], x), weights, terms);
        }
        weights = static_cast<const Weight*>(taps.curve) + Index{run.phase} * (Order - 1);
        for (int i = 0; i < run.outputs; ++i) {
            Strip value = terms[0];
            EXTB_UNROLL
            for (int q = 1; q < Order; ++q) Math::addProduct(value, terms[q], Math::splat(*weights++));
            values[i] = value;
        }
    }

    template <int Order>
    static void sumOf(const MomentRun run, const MomentTaps taps, Index width) {
        const Byte* const* rightEnds = run.in + 2 * taps.radius;
        forEachStrip(width, [&](Index x, auto strip) EXTB_INLINE_LAMBDA {
            using Strip = decltype(strip);
            const Strip pivot = work<Strip>(run.moments[taps.blocks / 2 * Order], x);
            Strip values[kMaxBlockSize];
            drawCurve<Order>(run, taps, pivot, x, values);

            Rim<Order - 1, Strip> left(taps, pivot);
            for (Index i = run.outputs + run.sharedLeft - 2; i >= run.outputs; --i) {
                left.takeIn(input<Strip>(run.in[i], x));
            }
            for (Index i = run.outputs - 1; i >= 0; --i) {
                left.takeIn(input<Strip>(run.in[i], x));
                values[i] = left.addedTo(values[i]);
            }

            Rim<Order - 1, Strip> right(taps, pivot);
            for (Index i = 1 - run.sharedRight; i < 0; ++i) right.takeIn(input<Strip>(rightEnds[i], x));
            for (Index i = 0; i < run.outputs; ++i) {
                right.takeIn(input<Strip>(rightEnds[i], x));
                Strip result = right.addedTo(values[i]) + pivot;
                // Its rounding is not in proportion to the values, and later stages take no negative ones.
                if constexpr (Math::kType == WorkType::Fixed) {
                    EXTB_UNROLL
                    for (Vector& part : result.part) part = max(part, Vector(Work{0}));
                }
                result.store(run.out[i] + x * Index{sizeof(Work)});
            }
        });
    }
};

}  // namespace extb
