#pragma once

#include "core/base/formats.hpp"

namespace extb {

/// Asks for the cache line that is `bytes` past `from`; it need not be readable. Static: see
/// kernels/kernel_set.hpp.
#ifdef __GNUC__
[[gnu::always_inline]] static inline void prefetchAt(const void* from, Index bytes) {
    const std::uintptr_t address =
        reinterpret_cast<std::uintptr_t>(from) + static_cast<std::uintptr_t>(bytes);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not leave its array
    __builtin_prefetch(reinterpret_cast<const void*>(address));
}
#else
static inline void prefetchAt(const void* /*from*/, Index /*bytes*/) {}
#endif

}  // namespace extb
