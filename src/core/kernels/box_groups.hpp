// Running sums take a few boxes in one loop. More would not fit the registers, and each number of boxes is a
// loop to compile.
#pragma once

#include "core/kernels/loops.hpp"

namespace extb {

/// The boxes [Begin, End) of a chain. The first group reads `In`. Unless a group is the last, it leaves its
/// samples in the outputs as they are, and the next takes them from there.
template <class In, int Begin, int End, bool IsLast>
struct BoxGroup {
    using Input = In;
    static constexpr int kBegin = Begin;
    static constexpr int kEnd = End;
    static constexpr bool kIsLast = IsLast;
};

/// Calls `advance(group, state)` for the groups of the active boxes. It returns the end of the group's state.
template <class Set, class In, class Advance>
EXTB_INLINE void forEachBoxGroup(const ChainRun& run, const Advance& advance) {
    constexpr int kMost = Set::kRegisters / 4;
    static_assert(kMost <= kMaxBoxes && kMaxBoxes <= 2 * kMost);
    if constexpr (kMost < kMaxBoxes) {
        if (run.activeBoxes > kMost) {
            Byte* state = advance(BoxGroup<In, 0, kMost, false>(), run.state);
            return withCount<kMaxBoxes, kMost + 1>(run.activeBoxes, [&](auto end) {
                advance(BoxGroup<void, kMost, decltype(end)::value, true>(), state);
            });
        }
    }
    withCount<kMost>(run.activeBoxes,
                     [&](auto end) { advance(BoxGroup<In, 0, decltype(end)::value, true>(), run.state); });
}

}  // namespace extb
