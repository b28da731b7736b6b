// The loops of a BlockMoments, which base/axis_forms.hpp draws. They run down rows, a strip of columns at a
// time. Registers hold only a few sums, so a high order takes several passes over the strip.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

/// The steps for one strip, which is a cell or a pair of vectors.
template <class Math, class Strip>
class StripMoments {
public:
    /// `moments` is this strip's part of the block's.
    template <class In>
    static EXTB_INLINE void take(const Byte* const* block, Index x, const MomentTaps& taps, Strip* moments) {
        const Rows<In> rows{block, 1, x};
        const Strip pivot = !kIsFixed && taps.pivotsOnMean ? meanOf(rows, taps) : rows(0);
        inPasses<kMostSums, 2>(taps.order, [&](int moment, auto count) {
            sumMoments<decltype(count)::value>(rows, pivot, taps, moment, moments);
        });
    }

    /// `first` is the index of this strip's first moment in each block.
    template <class In>
    static EXTB_INLINE void sum(const MomentRun& run, const MomentTaps& taps, Index x, Index first) {
        const Strip pivot = Strip::load(momentsOf(run.blocks[taps.blocks / 2], first));
        auto* terms = reinterpret_cast<Strip*>(taps.scratch);
        Strip* values = terms + taps.order;
        sumAllTerms(run.blocks, first, taps, pivot, terms);

        const Index outputs = run.outputs;
        const Index left = run.leftLength;
        const Index right = run.rightLength;
        addRim(Rows<In>{run.left + left - 1, -1, x}, pivot, taps,
               {weightsOf(taps.leftRim), left, outputs, values + outputs - 1, -1, true, values + outputs});
        addRim(Rows<In>{run.right, 1, x}, pivot, taps,
               {weightsOf(taps.rightRim), right, outputs, values, 1, false, values + outputs});

        writeOutputs(run, taps, terms, pivot, x);
    }

private:
    using Vector = typename Math::Vector;
    using Weight = typename Math::Weight;
    using Work = typename Math::Work;

    static constexpr bool kIsFixed = Math::kType == WorkType::Fixed;
    /// Not so for the scalar back end, which is built with fewer sums to keep the build short.
    static constexpr bool kIsOneVector = Strip::kVectors == 1 && Strip::kLanes > 1;
    static constexpr int kMostSums = kIsFixed       ? kMaxFixedMoments
                                     : kIsOneVector ? kMaxNarrowSums
                                                    : kMaxWideSums;
    static constexpr int kMostRunningSums = kMostSums - 1;
    static constexpr int kOutputsAtOnce = kIsFixed ? 4 : 8 / Strip::kVectors;

    static EXTB_INLINE const Weight* weightsOf(const void* weights) {
        return static_cast<const Weight*>(weights);
    }
    static EXTB_INLINE const Strip* momentsOf(const Byte* block, Index first) {
        return reinterpret_cast<const Strip*>(block) + first;
    }

    template <class In>
    struct Rows {
        const Byte* const* first;
        Index step;
        Index x;

        EXTB_INLINE Strip operator()(Index i) const {
            const In* from = reinterpret_cast<const In*>(first[i * step]) + x;
            prefetch(from, kAheadInStrips);
            if constexpr (std::is_same_v<Strip, typename Math::Cell>) {
                return Math::loadCell(from);
            } else {
                return {{Math::loadCell(from).part[0], Math::loadCell(from + Strip::kVectorLanes).part[0]}};
            }
        }
    };

    /// Values that an earlier pass has left.
    struct Line {
        const Strip* values;
        EXTB_INLINE Strip operator()(Index i) const { return Strip::load(values + i); }
    };

    /// Calls `pass(first, count)` for even shares of `total`; `count` is a compile-time constant. Counts
    /// below `Least` do not occur, and would only lengthen the build.
    template <int Most, int Least, class Pass>
    static EXTB_INLINE void inPasses(int total, const Pass& pass) {
        for (int first = 0; first < total;) {
            const int count = countOfPass<Most>(total - first);
            withCount<Most, Least>(count, [&](auto constant) { pass(first, constant); });
            first += count;
        }
    }

    /// Short passes would wait for their few sums.
    template <int Most>
    static EXTB_INLINE int countOfPass(int left) {
        return left <= Most ? left : left < 2 * Most ? (left + 1) / 2 : Most;
    }

    /// Adds `value` to each of the sums by its weight.
    template <int Count>
    static EXTB_INLINE void spread(const Strip& value, const Weight* weights, Strip (&sums)[Count]) {
        EXTB_UNROLL
        for (int i = 0; i < Count; ++i) Math::addProduct(sums[i], value, Math::splat(weights[i]));
    }

    /// Of a flat block, exactly its value.
    template <class Samples>
    static EXTB_INLINE Strip meanOf(const Samples& samples, const MomentTaps& taps) {
        const Vector share = Math::splat(weightsOf(taps.toMoments)[0]);
        const Strip first = samples(0);
        Strip sums[2] = {first, Strip::zero()};  // neither waits for the other
        for (Index i = taps.size - 1; i > 0; i -= 2) {
            Math::addProduct(sums[0], samples(i) - first, share);
            Math::addProduct(sums[1], samples(i - 1) - first, share);
        }
        return sums[0] + sums[1];
    }

    template <int Count, class Samples>
    static void sumMoments(const Samples& samples, const Strip& pivot, const MomentTaps& taps, int moment,
                           Strip* moments) {
        Strip sums[Count];
        EXTB_UNROLL
        for (Strip& sum : sums) sum = Strip::zero();
        const Weight* weights = weightsOf(taps.toMoments) + moment;
        for (Index i = taps.pivotsOnMean ? 0 : 1; i < taps.size; ++i) {
            spread(samples(i) - pivot, weights + i * taps.order, sums);
        }
        if (moment == 0) sums[0] = sums[0] + pivot;
        EXTB_UNROLL
        for (int q = 0; q < Count; ++q) sums[q].store(moments + moment + q);
    }

    static void sumAllTerms(const Byte* const* blocks, Index first, const MomentTaps& taps,
                            const Strip& pivot, Strip* terms) {
        if (kIsFixed || taps.order <= kMaxFixedMoments) {
            withCount<kMaxFixedMoments, 2>(taps.order, [&](auto count) {
                sumTerms<decltype(count)::value>(blocks, first, taps, count, 0, pivot, terms);
            });
        } else if constexpr (!kIsFixed) {
            inPasses<kMostSums, (kMostSums + 1) / 2>(taps.order, [&](int term, auto count) {
                sumTerms<decltype(count)::value>(blocks, first, taps, taps.order, term, pivot, terms);
            });
        }
    }

    /// The light products come first, as an addition rounds in proportion to its result: the higher moments,
    /// and then the means from the outside in. A low order is a compile-time constant, as a loop over so few
    /// moments would take longer than their products.
    template <int Count, class Order>
    static void sumTerms(const Byte* const* blocks, Index first, const MomentTaps& taps, Order itsOrder,
                         int term, const Strip& pivot, Strip* terms) {
        Strip sums[Count];
        EXTB_UNROLL
        for (Strip& sum : sums) sum = Strip::zero();
        const Index order = itsOrder;
        const Weight* weights = weightsOf(taps.toCurve) + term;
        for (Index block = 0; block < taps.blocks; ++block) {
            const Strip* moments = momentsOf(blocks[block], first);
            for (Index q = 1; q < order; ++q) {
                spread(Strip::load(moments + q), weights + (block * order + q) * order, sums);
            }
        }
        const auto addMean = [&](Index block) EXTB_INLINE_LAMBDA {
            spread(Strip::load(momentsOf(blocks[block], first)) - pivot, weights + block * order * order,
                   sums);
        };
        // The middle block's mean is the pivot.
        const Index middle = taps.blocks / 2;
        for (Index left = 0, right = taps.blocks - 1; left < middle; ++left, --right) {
            addMean(left);
            if (right > middle) addMean(right);
        }
        EXTB_UNROLL
        for (int r = 0; r < Count; ++r) sums[r].store(terms + term + r);
    }

    /// A walk through a rim, from the blocks outwards. Each of its last `outputs` steps completes a value.
    struct Walk {
        const Weight* weights;  ///< of the running sums
        Index steps;
        Index outputs;
        Strip* values;
        Index valueStep;
        bool startsValues;
        Strip* line;  ///< gets what the next pass takes in
    };

    template <class In>
    static void addRim(const Rows<In>& samples, const Strip& pivot, const MomentTaps& taps, Walk walk) {
        int done = 0;
        if constexpr (Math::kType == WorkType::Double && !std::is_same_v<In, Work>) {
            // Such calls are too rare to build every first pass for them.
            for (Index i = 0; i < walk.steps; ++i) (samples(i) - pivot).store(walk.line + i);
        } else {
            const Vector factor = Math::splat(*weightsOf(taps.rimFactor));
            done = countOfPass<kMostRunningSums>(taps.rimOrder);
            withCount<kMostRunningSums>(
                done, [&](auto count) { runSums<decltype(count)::value>(samples, pivot, factor, walk); });
        }
        if constexpr (!kIsFixed) {
            if (done < taps.rimOrder) addLaterSums(done, taps, walk);
        }
    }

    static void addLaterSums(int done, const MomentTaps& taps, const Walk& walk) {
        const Vector factor = Math::splat(*weightsOf(taps.rimFactor));
        constexpr int kLeast = Math::kType == WorkType::Double ? 1 : (kMostRunningSums + 1) / 2;
        inPasses<kMostRunningSums, kLeast>(taps.rimOrder - done, [&](int sum, auto count) {
            Walk next = walk;
            next.weights += done + sum;
            next.startsValues = walk.startsValues && done + sum == 0;
            runSums<decltype(count)::value>(Line{walk.line}, Strip::zero(), factor, next);
        });
    }

    /// Each running sum takes in what the one before it held a step earlier.
    template <int Count, class Samples>
    static void runSums(const Samples& from, const Strip& pivotOfGroup, const Vector& factorOfRim,
                        const Walk& given) {
        // Local copies, which no store can alias, stay in registers.
        const Samples samples = from;
        const Walk walk = given;
        const Strip pivot = Strip::load(&pivotOfGroup);
        const Vector factor = factorOfRim;
        Strip sums[Count];
        Vector weights[Count];
        EXTB_UNROLL
        for (int q = 0; q < Count; ++q) {
            sums[q] = Strip::zero();
            weights[q] = Math::splat(walk.weights[q]);
        }
        const auto takeIn = [&](Index i) EXTB_INLINE_LAMBDA {
            const Strip sample = std::is_same_v<Samples, Line> ? samples(i) : samples(i) - pivot;
            if (!kIsFixed) sums[Count - 1].store(walk.line + i);
            EXTB_UNROLL
            for (int q = Count - 1; q > 0; --q) Math::addProduct(sums[q], sums[q - 1], factor);
            Math::addProduct(sums[0], sample, factor);
        };
        Index i = 0;
        for (; i < walk.steps - walk.outputs; ++i) takeIn(i);
        for (Strip* place = walk.values; i < walk.steps; ++i, place += walk.valueStep) {
            takeIn(i);
            Strip value = walk.startsValues ? Strip::zero() : Strip::load(place);
            // In the order of the passes, as strips of another width split the sums elsewhere.
            EXTB_UNROLL
            for (int q = 0; q < Count; ++q) Math::addProduct(value, sums[q], weights[q]);
            value.store(place);
        }
    }

    /// The rims' values follow the terms.
    static void writeOutputs(const MomentRun& run, const MomentTaps& taps, const Strip* terms,
                             const Strip& pivot, Index x) {
        Strip base = Strip::load(&pivot);
        if constexpr (!kIsFixed) base = base * Math::splat(*weightsOf(taps.sum));
        const Index order = taps.order;
        const Index size = taps.size;
        const Index outputs = run.outputs;
        const Weight* curve = weightsOf(taps.curve) + run.phase;
        Byte* const* out = run.out;
        const auto write = [&](Index first, auto count) EXTB_INLINE_LAMBDA {
            constexpr int kCount = decltype(count)::value;
            Strip values[kCount];
            EXTB_UNROLL
            for (int i = 0; i < kCount; ++i) values[i] = Strip::load(terms + order + first + i);
            for (Index r = order - 1; r > 0; --r) {
                spread(Strip::load(terms + r), curve + (r - 1) * size + first, values);
            }
            const Strip level = Strip::load(terms);
            EXTB_UNROLL
            for (int i = 0; i < kCount; ++i) {
                // Real work adds the pivot last, so that a large offset rounds the result only once.
                Strip result = kIsFixed ? values[i] + (level + base) : values[i] + level + base;
                // Its rounding is not in proportion to the values, and later stages take no negative ones.
                if constexpr (kIsFixed) {
                    EXTB_UNROLL
                    for (Vector& part : result.part) part = max(part, Vector(Work{0}));
                }
                result.store(out[first + i] + x * Index{sizeof(Work)});
            }
        };
        if (outputs < kOutputsAtOnce) {
            for (Index i = 0; i < outputs; ++i) write(i, std::integral_constant<int, 1>());
            return;
        }
        for (Index i = 0; i < outputs; i += kOutputsAtOnce) {
            write(i + kOutputsAtOnce <= outputs ? i : outputs - kOutputsAtOnce,
                  std::integral_constant<int, kOutputsAtOnce>());
        }
    }
};

/// A block's moments lie strip by strip, each strip's together.
template <class Math, class In>
class Moments {
public:
    static void take(const Byte* const* block, const MomentTaps& taps, Byte* moments, Index width) {
        forEachStrip(width, [&](Index x, Index before, auto strip) EXTB_INLINE_LAMBDA {
            using Strip = decltype(strip);
            StripMoments<Math, Strip>::template take<In>(
                block, x, taps, reinterpret_cast<Strip*>(moments) + before / Strip::kLanes * taps.order);
        });
    }

    static void sum(const MomentRun& run, const MomentTaps& taps, Index width) {
        EXTB_ASSERT(run.phase >= 0 && run.phase + run.outputs <= taps.size);
        EXTB_ASSERT(Math::kType != WorkType::Fixed || taps.rimOrder < kMaxFixedMoments);
        forEachStrip(width, [&](Index x, Index before, auto strip) EXTB_INLINE_LAMBDA {
            using Strip = decltype(strip);
            StripMoments<Math, Strip>::template sum<In>(run, taps, x, before / Strip::kLanes * taps.order);
        });
    }

private:
    using Cell = typename Math::Cell;

    /// Calls `step(x, before, strip)` for strips that cover a row. The last may overlap its neighbour;
    /// `before` counts the lanes of all earlier ones. Two vectors at once share their weights and addresses.
    template <class Step>
    static EXTB_INLINE void forEachStrip(Index width, const Step& step) {
        constexpr bool kPairs = Cell::kVectors == 1 && Cell::kLanes > 1;
        constexpr bool kIsWork = std::is_same_v<In, typename Math::Work>;
        using Pair = Pack<typename Math::Vector, 2>;
        // Only work can be as narrow as one cell.
        using Last = std::conditional_t<kPairs && !kIsWork, Pair, Cell>;
        Index before = 0;
        if constexpr (kPairs && kIsWork) {
            for (; before + Pair::kLanes <= width; before += Pair::kLanes) step(before, before, Pair());
        }
        forEachUnit<Last>(before, width, [&](Index x) EXTB_INLINE_LAMBDA {
            step(x, before, Last());
            before += Last::kLanes;
        });
    }
};

}  // namespace extb
