#pragma once

#include <type_traits>

#include "core/base/formats.hpp"

namespace extb {

/// Calls `use(size)`, with a constant for the usual sizes of a pixel or a cell: a copy of known size is a
/// move or two, where any other is a call.
template <class Use>
void withPixelSize(Index bytes, const Use& use) {
    if (bytes == 1) return use(std::integral_constant<std::size_t, 1>());
    if (bytes == 2) return use(std::integral_constant<std::size_t, 2>());
    if (bytes == 3) return use(std::integral_constant<std::size_t, 3>());
    if (bytes == 4) return use(std::integral_constant<std::size_t, 4>());
    if (bytes == 6) return use(std::integral_constant<std::size_t, 6>());
    if (bytes == 8) return use(std::integral_constant<std::size_t, 8>());
    if (bytes == 12) return use(std::integral_constant<std::size_t, 12>());
    if (bytes == 16) return use(std::integral_constant<std::size_t, 16>());
    if (bytes == 64) return use(std::integral_constant<std::size_t, 64>());
    use(static_cast<std::size_t>(bytes));
}

}  // namespace extb
