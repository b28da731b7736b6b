#pragma once

#include <cstddef>
#include <cstdint>

namespace extb {

/// Positions, counts and byte offsets. Signed, because positions in the border are negative.
using Index = std::ptrdiff_t;
using Byte = std::uint8_t;

}  // namespace extb
