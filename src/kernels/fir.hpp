// Symmetric FIR sums: down a column, across a row, and along a line of cells.
#pragma once

#include "kernels/arithmetic.hpp"

namespace cv::extbinomial::detail {

/// Adds the pairs of taps [first, end) to `N` sums. `reader` supplies the samples of tap t for sum i.
template <class Math, class Value, int N, class Reader>
EXTB_INLINE void addPairs(const Reader& reader, SymmetricTaps taps, int first, int end, Value (&sums)[N]) {
    const auto* weights = static_cast<const typename Math::Weight*>(taps.weights);
    for (int t = first; t < end; ++t) {
        const auto weight = Math::splat(weights[t]);
        const Byte* left = reader.tap(t);
        const Byte* right = reader.tap(taps.count - 1 - t);
        EXTB_UNROLL
        for (int i = 0; i < N; ++i) Math::addProduct(sums[i], reader.pair(left, right, i), weight);
    }
}

template <class Math, class Value, int N, class Reader>
EXTB_INLINE void sumTaps(const Reader& reader, SymmetricTaps taps, Value (&sums)[N]) {
    const int pairs = taps.count / 2;
    EXTB_UNROLL
    for (auto& sum : sums) sum = Value::zero();

    int first = 0;
    if constexpr (Math::kType == Lanes::Float) {
        // One long sum of equal terms would round the same way each time, and a flat image would not stay
        // flat.
        constexpr int kGroup = 8;
        for (; pairs - first > 2 * kGroup; first += kGroup) {
            Value group[N];
            EXTB_UNROLL
            for (auto& sum : group) sum = Value::zero();
            addPairs<Math>(reader, taps, first, first + kGroup, group);
            EXTB_UNROLL
            for (int i = 0; i < N; ++i) sums[i] = sums[i] + group[i];
        }
    }
    addPairs<Math>(reader, taps, first, pairs, sums);

    if (taps.count % 2 != 0) {
        const auto weight = Math::splat(static_cast<const typename Math::Weight*>(taps.weights)[pairs]);
        const Byte* middle = reader.tap(pairs);
        EXTB_UNROLL
        for (int i = 0; i < N; ++i) Math::addProduct(sums[i], reader.single(middle, i), weight);
    }
}

/// Reads consecutive units of a row; `locate(t)` is the address of tap t for the row's first sample.
template <class Math, class In, class Locate>
struct UnitReader {
    using Unit = typename Math::Unit;
    const Locate& locate;
    Index x;

    EXTB_INLINE const Byte* tap(int t) const { return locate(t) + x * static_cast<Index>(sizeof(In)); }
    static EXTB_INLINE const In* at(const Byte* tap, int i) {
        return reinterpret_cast<const In*>(tap) + i * Unit::kLanes;
    }
    static EXTB_INLINE Unit single(const Byte* tap, int i) { return Math::load(at(tap, i)); }
    static EXTB_INLINE Unit pair(const Byte* a, const Byte* b, int i) {
        return Math::loadPair(at(a, i), at(b, i));
    }
};

template <class Math, class In, int N, class Out, class Locate>
EXTB_INLINE void sumUnits(const Locate& locate, SymmetricTaps taps, Out* out, Index x) {
    using Unit = typename Math::Unit;
    Unit sums[N];
    sumTaps<Math>(UnitReader<Math, In, Locate>{locate, x}, taps, sums);
    EXTB_UNROLL
    for (int i = 0; i < N; ++i) Math::store(out + x + i * Unit::kLanes, Math::template inOrder<In>(sums[i]));
}

template <class Math, class In, class Out, class Locate>
EXTB_INLINE void sumRow(const Locate& locate, SymmetricTaps taps, Out* out, Index width) {
    using Unit = typename Math::Unit;
    constexpr int kUnits = 4 / Unit::kVectors;
    Index x = 0;
    for (; x + kUnits * Unit::kLanes <= width; x += kUnits * Unit::kLanes) {
        sumUnits<Math, In, kUnits>(locate, taps, out, x);
    }
    forEachUnit<Unit>(x, width, [&](Index at) { sumUnits<Math, In, 1>(locate, taps, out, at); });
}

template <class Math, class In>
void sumDown(const Byte* const* rows, SymmetricTaps taps, Byte* out, Index width) {
    sumRow<Math, In>([rows](int t) { return rows[t]; }, taps, reinterpret_cast<typename Math::Work*>(out),
                     width);
}

template <class Math, class Out>
void sumAcross(const Byte* row, Index tapBytes, SymmetricTaps taps, Byte* out, Index width) {
    sumRow<Math, typename Math::Work>([row, tapBytes](int t) { return row + t * tapBytes; }, taps,
                                      reinterpret_cast<Out*>(out), width);
}

/// Reads one channel's cells for consecutive outputs.
template <class Math>
struct CellReader {
    using Cell = typename Math::Cell;
    const Byte* first;
    Index tapBytes;
    Index outputBytes;

    EXTB_INLINE const Byte* tap(int t) const { return first + t * tapBytes; }
    EXTB_INLINE Cell single(const Byte* tap, int i) const { return Cell::load(tap + i * outputBytes); }
    EXTB_INLINE Cell pair(const Byte* a, const Byte* b, int i) const {
        return Math::pair(single(a, i), single(b, i));
    }
};

template <class Math, int N>
EXTB_INLINE void sumPixelsOfCells(const Byte* in, Index pixelBytes, int stride, SymmetricTaps taps,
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
void sumCells(const Byte* in, int channels, int stride, SymmetricTaps taps, Byte* out, Index outputs) {
    constexpr int kAtOnce = 4;
    const Index pixelBytes = channels * Math::Cell::kBytes;
    Index i = 0;
    for (; i + kAtOnce <= outputs; i += kAtOnce) {
        sumPixelsOfCells<Math, kAtOnce>(in + i * stride * pixelBytes, pixelBytes, stride, taps,
                                        out + i * pixelBytes);
    }
    for (; i < outputs; ++i) {
        sumPixelsOfCells<Math, 1>(in + i * stride * pixelBytes, pixelBytes, stride, taps,
                                  out + i * pixelBytes);
    }
}

}  // namespace cv::extbinomial::detail
