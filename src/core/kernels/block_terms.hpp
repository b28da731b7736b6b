// From a block's samples to its moments, from those to the terms of a group's curve, and from those to the
// outputs, for one strip. Each step folds: even polynomials need only the sum of two mirror images, and odd
// ones their difference.
#pragma once

#include "core/kernels/strips.hpp"

namespace extb {

/// `Order` is an int, or a Constant: loops over a few moments would take as long as their products. A strip's
/// moments lie from the highest down, as they are read, and then comes the mean's remainder.
template <class Math, class Order>
class BlockTerms : Strips<Math> {
    using Base = Strips<Math>;
    using Base::clear, Base::move, Base::spread, Base::weightsOf;
    using typename Base::Folded, typename Base::Strip, typename Base::Weight;
    using Vector = typename Math::Vector;
    using Work = typename Math::Work;
    static constexpr bool kIsConstant = !std::is_same_v<Order, int>;

public:
    template <class In>
    static EXTB_INLINE void take(StripRows<Math, In> block, const MomentTaps& taps, Strip* moments) {
        const Order order = orderOf(taps);
        // Of the two ends and zero, the middle one. A bright pivot would round the moments by far more than
        // its share in them, and this one is no brighter than the end that weighs the most.
        const Strip first = block(0);
        const Strip last = block(taps.size - 1);
        const Strip pivot = Strip::of([&](int i) EXTB_INLINE_LAMBDA {
            return min(max(min(first.part[i], last.part[i]), Vector(Work{0})),
                       max(first.part[i], last.part[i]));
        });
        forEachPass(order, [&](int moment, auto count, auto even) EXTB_INLINE_LAMBDA {
            sumMoments<decltype(count)::value, decltype(even)::value>(block, pivot, taps, moment, moments);
        });
    }

    /// The rims' values are in the scratch already. `offset` is the strip's in the outputs.
    static void sum(StripRows<Math, Work> blocks, const Strip& pivot, const MomentRun& run,
                    const MomentTaps& taps, Index offset) {
        const Order order = orderOf(taps);
        auto* terms = reinterpret_cast<Strip*>(taps.scratch) + 2 * taps.size;
        const auto sumPart = [&](const MomentTaps& part, Strip* to) EXTB_INLINE_LAMBDA {
            forEachPass(order, [&](auto term, auto count, auto even) EXTB_INLINE_LAMBDA {
                sumTerms<decltype(count)::value, decltype(even)::value>(blocks, pivot, part, order, term, to);
            });
        };
        sumPart(taps, terms);
        if (Math::kType != WorkType::Fixed && taps.oddToCurve != nullptr) {
            MomentTaps odd = taps;
            odd.isOdd = true;
            odd.toCurve = taps.oddToCurve;
            sumPart(odd, terms + order);
            for (int r = 0; r < order; ++r) {
                (Strip::load(terms + r) + Strip::load(terms + order + r)).store(terms + r);
            }
        }
        if (run.outputs == taps.size) {
            writeGroup(terms, pivot, run.out, taps, offset);
        } else {
            BlockTerms<Math, int>::writePart(terms, pivot, run, taps, offset);
        }
    }

    static EXTB_NOINLINE void writePart(const Strip* terms, const Strip& pivot, const MomentRun& run,
                                        const MomentTaps& taps, Index offset) {
        const auto* rims = reinterpret_cast<const Strip*>(taps.scratch);
        for (Index i = 0; i < run.outputs; ++i) {
            const Index output = run.phase + i;
            const Index mirror = taps.size - 1 - output;
            const Weight* weights =
                weightsOf(taps.curve) + ((output > mirror ? output : mirror) - taps.size / 2) * taps.order;
            sumCurve<1>(terms, taps.order, weights,
                        [&](int /*pair*/, const Strip& up, const Strip& down) EXTB_INLINE_LAMBDA {
                            finish(output > mirror ? up : down, rims + 2 * mirror, rims + 2 * output + 1,
                                   baseOf(pivot, taps), run.out[i] + offset);
                        });
        }
    }

private:
    static EXTB_INLINE Order orderOf(const MomentTaps& taps) {
        if constexpr (kIsConstant) {
            return {};
        } else {
            return taps.order;
        }
    }

    static EXTB_INLINE bool hasRemainder(const MomentTaps& taps) {
        return Math::kType == WorkType::Float && taps.keepsRemainders;
    }

    /// As inPasses. `pass` also gets the place of its first even sum.
    template <class Pass>
    static EXTB_INLINE void forEachPass(Order order, const Pass& pass) {
        inPasses<2>(Constant<0>(), order, [&](auto first, auto count) EXTB_INLINE_LAMBDA {
            if constexpr (kIsConstant) {
                pass(first, count, Constant<decltype(first)::value % 2>());
            } else if (first % 2 == 0) {
                pass(first, count, Constant<0>());
            } else {
                pass(first, Constant<kMostStripSums>(), Constant<1>());
            }
        });
    }

    /// Calls `step(degree, parity)` for all degrees but 0, from the highest down.
    template <class Step>
    static EXTB_INLINE void downFrom(Order order, const Step& step) {
        if (order % 2 != 0) step(order - 1, Constant<0>());
        const auto stepTwice = [&](Index odd) EXTB_INLINE_LAMBDA {
            step(odd, Constant<1>());
            step(odd - 1, Constant<0>());
        };
        if constexpr (kIsConstant) {
            EXTB_UNROLL
            for (int odd = Order::value / 2 * 2 - 1; odd > 1; odd -= 2) stepTwice(odd);
        } else {
            for (Index odd = order / 2 * 2 - 1; odd > 1; odd -= 2) stepTwice(odd);
        }
        step(1, Constant<1>());
    }

    template <int Count, int Even, class In>
    static EXTB_NOINLINE void sumMoments(StripRows<Math, In> block, const Strip& given,
                                         const MomentTaps& taps, int moment, Strip* moments) {
        const Strip pivot = Strip::load(&given);
        const Index order = taps.order;
        Strip sums[Count];
        clear(sums);
        const Weight* weights = weightsOf(taps.toMoments) + moment;
        for (Index late = taps.size / 2, early = late - 1; early >= 0;
             --early, ++late, move(weights, order)) {
            if (Even == 0 && moment == 0) {
                block.prefetchRow(late);
                block.prefetchRow(early);
            }
            Folded(pivot, block(late), block(early)).template addTo<Even>(sums, weights);
        }
        if (Even == 0 && moment == 0) {
            const Strip mean = sums[0] + pivot;
            if (hasRemainder(taps)) (sums[0] - (mean - pivot)).store(moments + order);
            sums[0] = mean;
        }
        moments += order - 1 - moment;
        EXTB_UNROLL
        for (int q = 0; q < Count; ++q) sums[q].store(moments - q);
    }

    /// The light products come first, as an addition rounds in proportion to its result: the higher moments,
    /// and then the means, each from the outside in.
    template <int Count, int Even, class Term>
    static EXTB_NOINLINE void sumTerms(StripRows<Math, Work> blocks, const Strip& pivot,
                                       const MomentTaps& taps, Order order, Term term, Strip* terms) {
        Strip sums[Count];
        clear(sums);
        const auto add = [&](const Strip& value, Index q, int first, const Weight* row) EXTB_INLINE_LAMBDA {
            EXTB_UNROLL
            for (int i = first; i < Count; i += 2) {
                if (kIsConstant && !hasShare(order, static_cast<int>(q), term + i)) continue;
                Math::addProduct(sums[i], value, Math::splat(row[i]));
            }
        };
        const auto momentsOf = [&](Index block) EXTB_INLINE_LAMBDA {
            return pinned(reinterpret_cast<const Strip*>(blocks.at(block)));
        };
        const Index highest = order - 1;
        const Weight* outermost = weightsOf(taps.toCurve) + (taps.blocks - 1) / 2 * order * order + term;
        const Weight* weights = outermost + highest * order;
        Index early = 0;
        Index late = taps.blocks - 1;
        for (; early < late; ++early, --late, move(weights, -order)) {
            const Strip* later = momentsOf(late);
            const Strip* earlier = momentsOf(early);
            downFrom(order, [&](Index q, auto parity) EXTB_INLINE_LAMBDA {
                const Strip a = Strip::load(later++);
                const Strip b = Strip::load(earlier++);
                add(a - b, q, 1 - (Even ^ parity), weights);
                add(a + b, q, Even ^ parity, weights);
                weights = kIsConstant ? weights - order : pinned(weights - order);
            });
        }
        if (early == late) {
            const Strip* middle = momentsOf(late);
            downFrom(order, [&](Index q, auto parity) EXTB_INLINE_LAMBDA {
                add(Strip::load(middle++), q, Even ^ parity, weights);
                weights -= order;
            });
        }
        // A middle block's mean is the pivot, but for its remainder.
        blocks.offset += highest * Strip::kBytes;
        for (early = 0, late = taps.blocks - 1; early < late;
             ++early, --late, move(outermost, -order * order)) {
            const Strip* later = momentsOf(late);
            const Strip* earlier = momentsOf(early);
            Folded means(Strip::load(&pivot), Strip::load(later), Strip::load(earlier));
            if (hasRemainder(taps)) {
                const Folded remainders(Strip::zero(), Strip::load(later + 1), Strip::load(earlier + 1));
                means.difference = means.difference + remainders.difference;
                means.mean = means.mean + remainders.mean;
            }
            means.template addTo<Even>(sums, outermost);
        }
        if (hasRemainder(taps) && early == late) {
            Base::template spread<Even, 2>(Math::product(Strip::load(momentsOf(late) + 1), Math::half()),
                                           outermost, sums);
        }
        const int swap = taps.isOdd ? 1 : 0;
        EXTB_UNROLL
        for (int i = 0; i < Count; ++i) sums[i].store(terms + term + i + (i % 2 == Even ? swap : -swap));
    }

    /// The even and the odd part of the curve give two outputs, as their sum and their difference. Such pairs
    /// count from the group's middle.
    template <int Pairs, class Write>
    static EXTB_INLINE void sumCurve(const Strip* terms, Order order, const Weight* weights,
                                     const Write& write) {
        Strip sums[Pairs][2];
        const Weight* ofPair[Pairs];
        EXTB_UNROLL
        for (int i = 0; i < Pairs; ++i) {
            clear(sums[i]);
            ofPair[i] = weights + i * order;
        }
        downFrom(order, [&](Index r, auto parity) EXTB_INLINE_LAMBDA {
            const Strip term = Strip::load(terms + r);
            EXTB_UNROLL
            for (int i = 0; i < Pairs; ++i) {
                Math::addProduct(sums[i][parity], term, Math::splat(ofPair[i][r]));
            }
        });
        const Strip level = Strip::load(terms);
        EXTB_UNROLL
        for (int i = 0; i < Pairs; ++i) {
            const Strip even = sums[i][0] + level;
            write(i, even + sums[i][1], even - sums[i][1]);
        }
    }

    static EXTB_INLINE Strip baseOf(const Strip& pivot, const MomentTaps& taps) {
        if constexpr (Math::kType == WorkType::Fixed) {
            return pivot;
        } else {
            return pivot * Math::splat(*weightsOf(taps.sum));
        }
    }

    /// The pivot comes last, so that a large offset rounds the result only once.
    static EXTB_INLINE void finish(const Strip& curve, const Strip* left, const Strip* right,
                                   const Strip& base, Byte* to) {
        const Strip result = curve - (Strip::load(left) + Strip::load(right)) + base;
        if constexpr (Math::kType == WorkType::Fixed) {
            // Its rounding is not in proportion to the values, and later stages take no negative ones.
            Strip::of([&](int i) EXTB_INLINE_LAMBDA {
                return max(result.part[i], Vector(Work{0}));
            }).store(to);
        } else {
            result.store(to);
        }
    }

    static EXTB_INLINE void writeGroup(const Strip* terms, const Strip& pivot, Byte* const* out,
                                       const MomentTaps& taps, Index offset) {
        constexpr int kPairs = 2;
        const Order order = orderOf(taps);
        const Index half = taps.size / 2;
        const Strip base = baseOf(pivot, taps);
        const Strip* later = reinterpret_cast<const Strip*>(taps.scratch) + 2 * half;
        const Strip* earlier = later - 2;
        Byte* const* laterOut = out + half;
        Byte* const* earlierOut = laterOut - 1;
        const Weight* weights = weightsOf(taps.curve);
        for (Index left = half - kPairs;;) {
            sumCurve<kPairs>(pinned(terms), order, weights,
                             [&](int i, const Strip& up, const Strip& down) EXTB_INLINE_LAMBDA {
                                 finish(up, earlier - 2 * i, later + 2 * i + 1, base, laterOut[i] + offset);
                                 finish(down, later + 2 * i, earlier - 2 * i + 1, base,
                                        earlierOut[-i] + offset);
                             });
            if (left == 0) return;
            const Index step = left < kPairs ? left : kPairs;  // the last pairs may overlap
            left -= step;
            move(weights, step * order);
            move(later, 2 * step);
            move(earlier, -2 * step);
            move(laterOut, step);
            move(earlierOut, -step);
        }
    }
};

}  // namespace extb
