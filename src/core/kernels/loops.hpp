// What the loops of all kernels are made of.
#pragma once

#include <type_traits>

#include "core/kernels/pack.hpp"

namespace extb {

// Cache lines to prefetch ahead: the more rows a loop walks, the longer it takes over a line. Timed on 4K and
// 8K frames with a Zen 3, half or twice any of them moves a call by 6% at most, and 0 costs up to 27%.
constexpr int kAheadInStrips = 2;  ///< where a loop goes down a narrow strip, and then down the next
constexpr int kAheadInManyRows = 4;
constexpr int kAheadInFewRows = 8;
constexpr int kAheadInOneRow = 16;
constexpr int kAheadInOutput = 32;

/// Asks for the cache line that is `lines` past `from`; it need not be readable. Static, so that each
/// instruction set has its own.
static EXTB_INLINE void prefetch([[maybe_unused]] const void* from, [[maybe_unused]] std::uintptr_t lines) {
#ifdef __GNUC__
    const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(from) + lines * kCacheLineBytes;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not leave its array
    __builtin_prefetch(reinterpret_cast<const void*>(address));
#endif
}

/// Calls `step(x)` for units that cover [begin, width). The last one overlaps its neighbour rather than
/// pass the end, so a step must not read what another writes.
template <class Unit, class Step>
EXTB_INLINE void forEachUnit(Index begin, Index width, const Step& step) {
    EXTB_ASSERT(begin >= width || width >= Unit::kLanes);
    const Index last = width - Unit::kLanes;
    for (Index x = begin; x < width; x += Unit::kLanes) step(x < last ? x : last);
}

/// Calls `action(std::integral_constant<int, count>())` for a count in [Min, Max], so that arrays of that
/// size can live in registers.
template <int Max, int Min = 1, class Action>
EXTB_INLINE void withCount(int count, const Action& action) {
    EXTB_ASSERT(Min <= count && count <= Max);
    if constexpr (Max > Min) {
        if (count < Max) return withCount<Max - 1, Min>(count, action);
    }
    action(std::integral_constant<int, Max>());
}

}  // namespace extb
