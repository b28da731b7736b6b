// Running sums take a few boxes in one loop. More would not fit the registers, and each number of boxes is a
// loop to compile.
#pragma once

#include "core/kernels/loops.hpp"

namespace extb {

template <class Set>
constexpr int kBoxesInGroup = Set::kRegisters / 4;

/// The boxes [Begin, End) of a chain. The first group reads `In`. Unless a group is the last, it leaves its
/// samples in the outputs as they are, and the next takes them from there.
template <class Set, class In, int Begin, int End>
struct BoxGroup {
    using Input = In;
    static constexpr int kBegin = Begin;
    static constexpr int kEnd = End;

    static EXTB_INLINE bool isLast(const ChainRun& run) {
        return End != kBoxesInGroup<Set> || End == kMaxBoxes || End == run.activeBoxes;
    }
};

/// Calls `advance(group, state)` for the groups of the active boxes. It returns the end of the group's state.
template <class Set, class In, class Advance>
EXTB_INLINE void forEachBoxGroup(const ChainRun& run, const Advance& advance) {
    constexpr int kMost = kBoxesInGroup<Set>;
    static_assert(kMost <= kMaxBoxes && kMaxBoxes <= 2 * kMost);
    Byte* state = run.state;
    withCount<kMost>(run.activeBoxes < kMost ? run.activeBoxes : kMost,
                     [&](auto end) { state = advance(BoxGroup<Set, In, 0, decltype(end)::value>(), state); });
    if constexpr (kMost < kMaxBoxes) {
        if (run.activeBoxes <= kMost) return;
        withCount<kMaxBoxes, kMost + 1>(run.activeBoxes, [&](auto end) {
            advance(BoxGroup<Set, void, kMost, decltype(end)::value>(), state);
        });
    }
}

}  // namespace extb
