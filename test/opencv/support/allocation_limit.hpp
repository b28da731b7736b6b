#pragma once

#include <cstddef>
#include <cstdint>

namespace support {

/// While it lives, operator new fails on this thread once it has given out `count` blocks or `bytes` in all.
class AllocationLimit {
public:
    explicit AllocationLimit(std::size_t count, std::size_t bytes = SIZE_MAX);
    ~AllocationLimit();
    AllocationLimit(const AllocationLimit&) = delete;
    AllocationLimit& operator=(const AllocationLimit&) = delete;

    /// Whether an allocation has failed under the latest limit on this thread.
    static bool wasReached();
};

}  // namespace support
