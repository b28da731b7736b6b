// Turns a small run-time count into a compile-time one, so that arrays of that size live in registers.
#pragma once

#include <type_traits>

#include "core/kernels/pack.hpp"

namespace extb {

/// Calls `action(std::integral_constant<int, count>())` for a count in [1, Max].
template <int Max, class Action>
EXTB_INLINE void withCount(int count, const Action& action) {
    if constexpr (Max > 1) {
        if (count < Max) return withCount<Max - 1>(count, action);
    }
    action(std::integral_constant<int, Max>());
}

}  // namespace extb
