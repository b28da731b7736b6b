// Rows to cells and back. Only shuffles within 16-byte chunks are used: the loads do the crossing.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

template <class Set, class Scalar>
struct Transposer {
    static constexpr Index kSize = sizeof(Scalar);
    static constexpr int kLanes = static_cast<int>(Vec<Set, Scalar>::size);
    /// Samples in a chunk, and so the number of vectors that one step yields.
    static constexpr int kSide = kLanes == 1 ? 1 : static_cast<int>(16 / kSize);

    /// Reads kSide samples at each of `from(0 .. kLanes - 1)`, and writes sample j of them all at `to(j)`.
    template <class From, class To>
    static EXTB_INLINE void step(const From& from, const To& to) {
        if constexpr (kLanes == 1) {
            Vec<Set, Scalar>::load_unaligned(from(0)).store_unaligned(to(0));
        } else {
            Vec<Set, Byte> lines[kSide];
            EXTB_UNROLL
            for (int i = 0; i < kSide; ++i) {
                lines[i] = Set::loadChunks([&](int chunk) { return from(i + chunk * kSide); });
            }
            EXTB_UNROLL
            for (int round = 1; round < kSide; round *= 2) interleave(lines);
            EXTB_UNROLL
            for (int j = 0; j < kSide; ++j) lines[j].store_unaligned(to(j));
        }
    }

private:
    template <class Line>
    static EXTB_INLINE void interleave(Line (&lines)[kSide]) {
        Pack<Line, 2> zipped[kSide / 2];
        EXTB_UNROLL
        for (int i = 0; i < kSide / 2; ++i) {
            zipped[i] = Set::template zip<kSize>(lines[i], lines[i + kSide / 2]);
        }
        EXTB_UNROLL
        for (int i = 0; i < kSide; ++i) lines[i] = zipped[i / 2].part[i % 2];
    }
};

template <class Math, class Cell>
void rowsToCells(const Byte* const* rows, Index rowOffset, Byte* cells, Index count) {
    using T = Transposer<typename Math::Set, typename Math::Work>;
    for (int part = 0; part < Cell::kVectors; ++part, rows += T::kLanes, cells += T::kLanes * T::kSize) {
        for (Index x = 0; x < count; x += T::kSide) {
            const Index offset = rowOffset + x * T::kSize;
            // Four steps use up a cache line of each row, and each asks ahead for a quarter of the rows.
            EXTB_UNROLL
            for (int i = 0; i < T::kLanes / 4; ++i) {
                prefetch(rows[x / T::kSide % 4 * (T::kLanes / 4) + i] + offset, kAheadInManyRows);
            }
            T::step([&](int row) { return rows[row] + offset; },
                    [&](int j) { return cells + (x + j) * Cell::kBytes; });
        }
    }
}

template <class Math, class Cell>
void cellsToRows(const Byte* cells, Byte* const* rows, Index rowOffset, Index count) {
    using T = Transposer<typename Math::Set, typename Math::Work>;
    for (Index x = 0; x < count; x += T::kLanes) {
        const Index offset = rowOffset + x * T::kSize;
        for (int row = 0; row < Cell::kLanes; row += T::kSide) {
            const Byte* corner = cells + x * Cell::kBytes + row * T::kSize;
            EXTB_UNROLL
            for (int j = 0; j < T::kSide; ++j) prefetch(rows[row + j] + offset, kAheadInManyRows);
            T::step([&](int i) { return corner + i * Cell::kBytes; },
                    [&](int j) { return rows[row + j] + offset; });
        }
    }
}

/// Writes exactly `count` pixel samples to each row; that is at least the back end's minimum.
template <class Math, class Cell, class Pixel>
void cellsToPixelRows(const Byte* cells, Byte* const* rows, Index rowOffset, Index count) {
    using Unit = typename Math::Unit;
    using T = Transposer<typename Math::Set, typename Math::Work>;
    forEachUnit<Unit>(0, count, [&](Index x) EXTB_INLINE_LAMBDA {
        for (int row = 0; row < Cell::kLanes; row += T::kSide) {
            Unit units[T::kSide];
            EXTB_UNROLL
            for (int part = 0; part < Unit::kVectors; ++part) {
                const Byte* corner = cells + (x + part * T::kLanes) * Cell::kBytes + row * T::kSize;
                T::step([&](int i) { return corner + i * Cell::kBytes; },
                        [&](int j) { return reinterpret_cast<Byte*>(&units[j].part[part]); });
            }
            EXTB_UNROLL
            for (int j = 0; j < T::kSide; ++j) {
                Pixel* to = reinterpret_cast<Pixel*>(rows[row + j] + rowOffset) + x;
                prefetch(to, kAheadInManyRows);
                Math::store(to, units[j]);
            }
        }
    });
}

}  // namespace extb
