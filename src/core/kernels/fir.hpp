// FIR sums: along a column, a row, or a line of cells.
#pragma once

#include "core/kernels/segmented_fir.hpp"
#include "core/kernels/short_fir.hpp"

namespace extb {

template <class Value, int N>
constexpr bool isLongBurst() {
    return N * Value::kVectors > 8;
}

/// Calls `use(i)` for each of a burst's values. A long one has no registers to load all its samples at once.
template <class Value, int N, class Use>
EXTB_INLINE void forEachOfBurst(const Use& use) {
    EXTB_UNROLL
    for (int i = 0; i < N; ++i) {
        use(i);
        if (isLongBurst<Value, N>() && (i + 1) * Value::kVectors % 4 == 0) fenceLoads();
    }
}

/// Adds the pairs of taps [first, end) to `N` neighbouring sums, whose samples `reader` supplies.
template <class Math, bool IsOdd = false, class Value, int N, class Reader>
EXTB_INLINE void addPairs(const Reader& reader, const FirTaps& taps, int first, int end, Value (&sums)[N]) {
    const auto* weights = static_cast<const typename Math::Weight*>(taps.weights);
    const auto* moving = weights + first;
    for (Index t = first; t < end; ++t, moving = Math::Set::advanced(moving, 1)) {
        const auto weight = Math::splat(Math::Set::kMovesAddresses ? *moving : weights[t]);
        const Byte* left = reader.at(t);
        const Byte* right = reader.at(taps.last - t);
        forEachOfBurst<Value, N>([&](int i) EXTB_INLINE_LAMBDA {
            if constexpr (IsOdd) {
                Math::addProduct(sums[i], reader.single(left, i) - reader.single(right, i), weight);
            } else {
                Math::addProduct(sums[i], reader.pair(left, right, i), weight);
            }
        });
    }
}

/// Some loops start a sum with its first product. Only minus zero leaves every product as it is, so only then
/// do the others give their bytes.
template <class Math, class Value>
EXTB_INLINE Value emptySum(const FirTaps& taps) {
    if constexpr (Math::kType != WorkType::Fixed) {
        if (!taps.isOdd) return Value::all(Math::splat(-0.0F));
    }
    return Value::zero();
}

template <class Math, class Value, int N, class Reader>
EXTB_INLINE void sumTaps(const Reader& reader, const FirTaps& taps, Value (&sums)[N]) {
    const int pairs = taps.count / 2;
    int first = 0;
    // Only the longest bursts repay the code for a first term that needs no sum to add to.
    const bool isFromZero =
        !isLongBurst<Value, N>() || taps.isOdd || pairs == 0 || needsSubtotals<Math>(pairs);
    if (!isFromZero) {
        const auto weight = Math::splat(*static_cast<const typename Math::Weight*>(taps.weights));
        forEachOfBurst<Value, N>(
            [&, left = reader.at(0), right = reader.at(taps.last)](int i)
                EXTB_INLINE_LAMBDA { sums[i] = Math::product(reader.pair(left, right, i), weight); });
        first = 1;
    } else {
        EXTB_UNROLL
        for (auto& sum : sums) sum = emptySum<Math, Value>(taps);
    }

    if constexpr (Math::kType != WorkType::Fixed) {
        if (taps.isOdd) {
            addPairs<Math, true>(reader, taps, 0, pairs, sums);
            first = pairs;
        }
    }
    if constexpr (Math::kType == WorkType::Float) {
        for (; beginsSubtotal(pairs, first); first += kSubtotalTerms) {
            Value subtotals[N];
            EXTB_UNROLL
            for (auto& sum : subtotals) sum = emptySum<Math, Value>(taps);
            addPairs<Math>(reader, taps, first, first + kSubtotalTerms, subtotals);
            EXTB_UNROLL
            for (int i = 0; i < N; ++i) sums[i] = sums[i] + subtotals[i];
        }
    }
    addPairs<Math>(reader, taps, first, pairs, sums);

    if (taps.count % 2 != 0) {
        const auto weight = Math::splat(static_cast<const typename Math::Weight*>(taps.weights)[pairs]);
        const Byte* middle = reader.at(taps.last / 2);
        EXTB_UNROLL
        for (int i = 0; i < N; ++i) Math::addProduct(sums[i], reader.single(middle, i), weight);
    }
    if (Math::kType == WorkType::Fixed && taps.isNegated) {
        EXTB_UNROLL
        for (auto& sum : sums) sum = Value::zero() - sum;
    }
}

/// For Fir::hasPivot. The pivots take as many registers as the sums.
template <class Math, class Value, int N, class Reader>
EXTB_INLINE void sumAboutPivots(const Reader& reader, const FirTaps& taps, Value (&sums)[N]) {
    const auto* weights = static_cast<const typename Math::Weight*>(taps.weights);
    const Index pairs = taps.count / 2;
    const Byte* middle = reader.at(pairs);
    Value twice[N];
    EXTB_UNROLL
    for (int i = 0; i < N; ++i) {
        twice[i] = Math::twicePivot(reader.single(middle, i));
        sums[i] = Value::zero();
    }
    for (Index t = 0; t < pairs; ++t) {
        const auto weight = Math::splat(weights[t]);
        const Byte* left = reader.at(t);
        const Byte* right = reader.at(taps.last - t);
        EXTB_UNROLL
        for (int i = 0; i < N; ++i) {
            Math::addProduct(sums[i], reader.pair(left, right, i) - twice[i], weight);
        }
    }
    EXTB_UNROLL
    for (int i = 0; i < N; ++i) {
        Math::addProduct(sums[i], reader.single(middle, i), Math::splat(weights[pairs]));
    }
}

/// For Fir::isAsymmetric.
template <class Math, class Value, int N, class Reader>
EXTB_INLINE void sumEachTap(const Reader& reader, const FirTaps& taps, Value (&sums)[N]) {
    const auto* weights = static_cast<const typename Math::Weight*>(taps.weights);
    Value before[N];
    Value* const totals = pinned(before);  // no registers are left for them
    for (Index first = 0, t = 0;; first = t) {
        EXTB_UNROLL
        for (Value& sum : sums) sum = Value::zero();
        const Index end = t + kAsymmetricSubtotalTaps < taps.count ? t + kAsymmetricSubtotalTaps : taps.count;
        do {
            const auto weight = Math::splat(weights[t]);
            const Byte* samples = reader.at(t);
            EXTB_UNROLL
            for (int i = 0; i < N; ++i) Math::addProduct(sums[i], reader.single(samples, i), weight);
        } while (++t < end);
        if (first > 0) {
            EXTB_UNROLL
            for (int i = 0; i < N; ++i) sums[i] = sums[i] + Value::load(totals + i);
        }
        if (t == taps.count) return;
        EXTB_UNROLL
        for (int i = 0; i < N; ++i) sums[i].store(totals + i);
    }
}

/// For Fir::roundsOnce. `at(t)` is the address of a tap's vector of fixed work.
template <class Math, class At>
EXTB_INLINE void storeWideSum(const FirTaps& taps, const At& at, Byte* out) {
    using Set = typename Math::Set;
    using Cell = typename Math::Cell;
    using Sums = Wide<Set, std::int32_t>;
    // The weight is that of a mean, and is given the sum. So the result is in the upper 16 bits.
    Sums sums = Sums::all(Vec<Set, std::int32_t>(1 << 15));
    for (Index t = 0; 2 * t <= taps.last; ++t) {
        sums = Set::addWeighed(sums, Cell::load(at(t)).part[0], Cell::load(at(taps.last - t)).part[0],
                               Math::splat(static_cast<const typename Math::Weight*>(taps.weights)[t]));
    }
    Cell{{Set::packUpperHalves(sums)}}.store(out);
}

/// Reads consecutive units of a row; `locate(tap, bytes)` is the address that far along a tap's samples.
template <class Math, class In, class Locate>
struct UnitReader {
    using Unit = typename Math::Unit;
    const Locate& locate;
    Index x;

    EXTB_INLINE const Byte* at(Index offset) const { return locate(offset, x * Index{sizeof(In)}); }
    static EXTB_INLINE const In* unit(const Byte* tap, int i) {
        return reinterpret_cast<const In*>(tap) + i * Unit::kLanes;
    }
    static EXTB_INLINE Unit single(const Byte* tap, int i) { return Math::load(unit(tap, i)); }
    static EXTB_INLINE Unit pair(const Byte* a, const Byte* b, int i) {
        return Math::loadPair(unit(a, i), unit(b, i));
    }
};

/// Each gets loops of its own, as a choice in each burst would slow short kernels.
enum class Summing { OfPairs, AboutPivots, OfEachTap };

template <class Math, class In, int N, Summing Kind, class Out, class Locate>
EXTB_INLINE void sumUnits(const Locate& locate, const FirTaps& taps, Out* out, Index x, double delta = 0) {
    using Unit = typename Math::Unit;
    Unit sums[N];
    const UnitReader<Math, In, Locate> reader{locate, x};
    if constexpr (Kind == Summing::AboutPivots) {
        sumAboutPivots<Math>(reader, taps, sums);
    } else if constexpr (Kind == Summing::OfEachTap) {
        sumEachTap<Math>(reader, taps, sums);
    } else {
        sumTaps<Math>(reader, taps, sums);
    }
    if constexpr (Math::kType != WorkType::Fixed) {
        if (delta != 0) {
            EXTB_UNROLL
            for (Unit& sum : sums) {
                sum = sum + Unit::all(Math::splat(static_cast<typename Math::Weight>(delta)));
            }
        }
    }
    EXTB_UNROLL
    for (Unit& sum : sums) sum = Math::template inOrder<In>(sum);
    storeUnits<Math>(out + x, sums);
}

template <class Math, class In, Summing Kind = Summing::OfPairs>
void verticalFir(const Byte* const* rows, int stride, const FirTaps taps, Byte* const* out, int outputs,
                 Index width) {
    EXTB_ASSERT(!taps.roundsOnce || (Math::kType != WorkType::Fixed || !std::is_same_v<In, Byte>));
    constexpr bool kHasPivot = Kind == Summing::AboutPivots;
    if constexpr (Math::kType == WorkType::Float && Kind == Summing::OfPairs) {
        if (taps.hasPivot) {
            return verticalFir<Math, In, Summing::AboutPivots>(rows, stride, taps, out, outputs, width);
        }
    }
    if constexpr (Math::kType != WorkType::Fixed && Kind == Summing::OfPairs) {
        if (taps.isAsymmetric) {
            return verticalFir<Math, In, Summing::OfEachTap>(rows, stride, taps, out, outputs, width);
        }
    }
    if constexpr (Kind != Summing::OfEachTap) {
        const int made = stride == 1 && !taps.isNegated
                             ? slideDown<Math, In, kHasPivot>(rows, taps, out, outputs, width)
                             : 0;
        if (made == outputs) return;
        rows += made;
        out += made;
        outputs -= made;
    }
    if constexpr (Math::kType == WorkType::Fixed && std::is_same_v<In, Byte>) {
        if (taps.count <= kFewByteRows) {
            return withCount<kFewByteRows>(taps.count, [&](auto count) {
                for (Index i = 0; i < outputs; ++i) {
                    sumFewByteRows<Math, decltype(count)::value>(rows + i * stride, taps, out[i], width);
                }
            });
        }
    }
    if constexpr (std::is_same_v<In, typename Math::Work> && Math::kType == WorkType::Fixed) {
        if (taps.roundsOnce) {
            return forEachUnit<typename Math::Cell>(0, width, [&](Index x) EXTB_INLINE_LAMBDA {
                const Index offset = x * Index{sizeof(In)};
                for (Index i = 0; i < outputs; ++i) {
                    storeWideSum<Math>(
                        taps, [&](Index t) { return rows[i * stride + t] + offset; }, out[i] + offset);
                }
            });
        }
    }
    // All outputs are made for one burst before the next, so that the rows they share stay in the level 1
    // cache.
    // Bytes and reals are decimated faster in small bursts.
    constexpr bool kHasRoom = !kHasPivot && (Kind == Summing::OfEachTap || !std::is_same_v<In, Byte>);
    const bool decimatesReals = Math::kType != WorkType::Fixed && stride > 1;
    const int ahead = decimatesReals ? kAheadInManyRows : kAheadInFewRows;
    const auto sumBurst = [&](Index x, auto units) EXTB_INLINE_LAMBDA {
        for (Index i = 0; i < outputs; ++i) {
            const Byte* const* window = rows + i * stride;
            for (int fresh = 0; fresh < stride; ++fresh) {
                prefetchBurst<typename Math::Unit, decltype(units)::value, In>(window[taps.last - fresh], x,
                                                                               ahead);
            }
            sumUnits<Math, In, decltype(units)::value, Kind>(
                [window](Index tap, Index bytes) { return pinned(window[tap] + bytes); }, taps,
                reinterpret_cast<typename Math::Work*>(out[i]), x);
        }
    };
    forEachBurst<Math, kHasRoom, Kind != Summing::OfEachTap>(width, sumBurst,
                                                             decimatesReals && Math::Set::kRegisters <= 16);
}

template <class Math, class Out, Summing Kind = Summing::OfPairs>
void horizontalFir(const Byte* row, Index pixelBytes, FirTaps taps, Byte* out, Index width) {
    constexpr bool kHasPivot = Kind == Summing::AboutPivots;
    if constexpr (Math::kType == WorkType::Float && Kind == Summing::OfPairs) {
        if (taps.hasPivot) {
            return horizontalFir<Math, Out, Summing::AboutPivots>(row, pixelBytes, taps, out, width);
        }
    }
    if constexpr (Math::kType != WorkType::Fixed && Kind == Summing::OfPairs) {
        if (taps.isAsymmetric) {
            return horizontalFir<Math, Out, Summing::OfEachTap>(row, pixelBytes, taps, out, width);
        }
    }
    if constexpr (Kind != Summing::OfEachTap) {
        if (slideAlong<Math, Out, kHasPivot>(row, pixelBytes, taps, out, width)) return;
    }
    if constexpr (Math::kType == WorkType::Fixed && Math::Unit::kLanes > 1) {
        if (taps.count % 2 != 0 && !taps.isNegated && taps.count <= kShortTaps &&
            width >= kShortStepUnits<typename Math::Set> * Math::Unit::kLanes) {
            return withCount<kShortTaps / 2>(taps.count / 2, [&](auto radius) {
                sumFewOfRow<Math, Out, 2 * decltype(radius)::value + 1>(row, pixelBytes, taps.weights, out,
                                                                        width);
            });
        }
    }
    forEachBurst<Math, !kHasPivot, Kind != Summing::OfEachTap>(
        width, [&](Index x, auto units) EXTB_INLINE_LAMBDA {
            prefetchBurst<typename Math::Unit, decltype(units)::value, Out>(out, x, kAheadInOutput);
            sumUnits<Math, typename Math::Work, decltype(units)::value, Kind>(
                [=](Index tap, Index bytes) { return row + bytes + tap * pixelBytes; }, taps,
                reinterpret_cast<Out*>(out), x, taps.delta);
        });
}

/// Reads one channel's cells for consecutive outputs.
template <class Math>
struct CellReader {
    using Cell = typename Math::Cell;
    const Byte* first;
    Index pixelBytes;
    Index outputBytes;

    EXTB_INLINE const Byte* at(Index offset) const { return first + offset * pixelBytes; }
    EXTB_INLINE Cell single(const Byte* tap, int i) const { return Cell::load(tap + i * outputBytes); }
    EXTB_INLINE Cell pair(const Byte* a, const Byte* b, int i) const {
        return Math::pair(single(a, i), single(b, i));
    }
};

template <class Math, int N>
EXTB_INLINE void sumPixelsOfCells(const Byte* in, Index pixelBytes, int stride, const FirTaps& taps,
                                  Byte* out) {
    using Cell = typename Math::Cell;
    for (Index channel = 0; channel < pixelBytes; channel += Cell::kBytes) {
        Cell sums[N];
        sumTaps<Math>(CellReader<Math>{in + channel, pixelBytes, stride * pixelBytes}, taps, sums);
        EXTB_UNROLL
        for (int i = 0; i < N; ++i) sums[i].store(out + channel + i * pixelBytes);
    }
}

template <class Math>
void cellFir(const Byte* in, int channels, int stride, FirTaps taps, Byte* out, Index outputs) {
    constexpr int kAtOnce = 4;
    const Index pixelBytes = channels * Math::Cell::kBytes;
    Index i = 0;
    if constexpr (Math::kType == WorkType::Fixed) {
        for (; taps.roundsOnce && i < outputs; ++i) {
            for (Index channel = 0; channel < pixelBytes; channel += Math::Cell::kBytes) {
                storeWideSum<Math>(
                    taps, [&](Index t) { return in + (i * stride + t) * pixelBytes + channel; },
                    out + i * pixelBytes + channel);
            }
        }
    }
    for (; i + kAtOnce <= outputs; i += kAtOnce) {
        sumPixelsOfCells<Math, kAtOnce>(in + i * stride * pixelBytes, pixelBytes, stride, taps,
                                        out + i * pixelBytes);
    }
    for (; i < outputs; ++i) {
        sumPixelsOfCells<Math, 1>(in + i * stride * pixelBytes, pixelBytes, stride, taps,
                                  out + i * pixelBytes);
    }
}

}  // namespace extb
