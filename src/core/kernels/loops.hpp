// What the loops of all kernels are made of.
#pragma once

#include <type_traits>
#include <utility>

#include "core/base/prefetch.hpp"
#include "core/kernels/pack.hpp"

namespace extb {

template <int N>
using Constant = std::integral_constant<int, N>;

// Cache lines to prefetch ahead: the more rows a loop walks, the longer it takes over a line. Timed on 4K and
// 8K frames with a Zen 3, half or twice any of them moves a call by 6% at most, and 0 costs up to 27%.
constexpr int kAheadInStrips = 2;  ///< where a loop goes down a narrow strip, and then down the next
constexpr int kAheadInManyRows = 4;
constexpr int kAheadInFewRows = 8;
constexpr int kAheadInOneRow = 16;
constexpr int kAheadInOutput = 32;

/// Asks for the cache line that is `lines` past `from`. Static, so that each instruction set has its own.
static EXTB_INLINE void prefetch(const void* from, std::uintptr_t lines) {
    prefetchAt(from, static_cast<Index>(lines) * kCacheLineBytes);
}

/// Left alone, GCC would keep each constant offset from such an address in a register of its own.
template <class T>
static EXTB_INLINE T* pinned(T* address) {
    EXTB_PIN_ADDRESS(address);
    return address;
}

/// Keeps the compiler from loading early what comes after it, for which there would be no registers.
static EXTB_INLINE void fenceLoads() {
    EXTB_FENCE_MEMORY();
}

/// Calls `step(x)` for units that cover [begin, width). The last one overlaps its neighbour rather than
/// pass the end, so a step must not read what another writes.
template <class Unit, class Step>
EXTB_INLINE void forEachUnit(Index begin, Index width, const Step& step) {
    EXTB_ASSERT(begin >= width || width >= Unit::kLanes);
    const Index last = width - Unit::kLanes;
    for (Index x = begin; x < width; x += Unit::kLanes) step(x < last ? x : last);
}

/// The same for steps of `Samples` over several rows, whose addresses are in the arrays `rows`. A step's
/// samples lie `x` from those. A set may move the addresses rather than count `x`.
template <class Set, Index Samples, class Step, class... Rows>
EXTB_INLINE void forEachStep(Index width, const Step& step, Rows&... rows) {
    EXTB_ASSERT(width >= Samples);
    if constexpr (Set::kMovesAddresses) {
        const auto move = [](auto& addresses, Index count) EXTB_INLINE_LAMBDA {
            EXTB_UNROLL
            for (auto& address : addresses) address = Set::advanced(address, count);
        };
        for (Index steps = width / Samples, rest = width % Samples;; steps = 1, rest = 0) {
            do {
                step(0);
                (move(rows, Samples), ...);
            } while (--steps > 0);
            if (rest == 0) break;
            (move(rows, rest - Samples), ...);
        }
    } else {
        for (Index x = 0, end = width - width % Samples;; x = width - Samples, end = width) {
            do {
                step(x);
                x += Samples;
            } while (x != end);
            if (end == width) break;
        }
    }
}

/// The units in a step of a short FIR. Several share the cost of moving the addresses.
template <class Set>
constexpr int kShortStepUnits = Set::kMovesAddresses ? 4 : 1;

/// Calls `step(x, units)` for bursts of a few units that cover a row; `units` is a compile-time constant.
/// Bursts fill a quarter of the registers, and with `HasRoom` half, which halves what each term spends on its
/// addresses. With `staysShort` they have four vectors, as those near the end do `WithShort`.
template <class Math, bool HasRoom, bool WithShort = true, class Step>
EXTB_INLINE void forEachBurst(Index width, const Step& step, bool staysShort = false) {
    using Unit = typename Math::Unit;
    constexpr int kLongest = Math::Set::kRegisters / (HasRoom ? 2 : 4) / Unit::kVectors;
    constexpr int kShort = 4 / Unit::kVectors;
    Index x = 0;
    if constexpr (kLongest > kShort && Unit::kVectorLanes > 1) {
        for (; !staysShort && x + kLongest * Unit::kLanes <= width; x += kLongest * Unit::kLanes) {
            step(x, Constant<kLongest>());
        }
    }
    if constexpr (WithShort || Unit::kVectorLanes == 1) {
        for (; x + kShort * Unit::kLanes <= width; x += kShort * Unit::kLanes) {
            step(x, Constant<kShort>());
        }
    }
    forEachUnit<Unit>(x, width, [&](Index at) EXTB_INLINE_LAMBDA { step(at, Constant<1>()); });
}

/// Asks ahead for a burst's worth of a row. On images larger than the caches that hides the memory's latency.
template <class Unit, int Units, class Sample>
EXTB_INLINE void prefetchBurst(const Byte* row, Index x, std::uintptr_t lines) {
    constexpr std::uintptr_t kLines = Units * Unit::kLanes * sizeof(Sample) / kCacheLineBytes;
    EXTB_UNROLL
    for (std::uintptr_t i = 0; i != kLines; ++i) {
        prefetch(reinterpret_cast<const Sample*>(row) + x, lines + i);
    }
}

template <int Max, class Action, int... Less>
EXTB_INLINE void withCountBelow([[maybe_unused]] int count, const Action& action,
                                std::integer_sequence<int, Less...> /*all*/) {
    constexpr int kMin = Max - static_cast<int>(sizeof...(Less));
    if (!((count >= Max - Less && (action(Constant<Max - Less>()), true)) || ...)) action(Constant<kMin>());
}

/// Calls `action(Constant<count>())` for a count in [Min, Max], so that arrays of that size can live in
/// registers. It does not recurse, as GCC would optimise the actions anew at each level.
template <int Max, int Min = 1, class Action>
EXTB_INLINE void withCount(int count, const Action& action) {
    EXTB_ASSERT(Min <= count && count <= Max);
    withCountBelow<Max>(count, action, std::make_integer_sequence<int, Max - Min>());
}

}  // namespace extb
