#pragma once

#include <type_traits>

#include "core/base/formats.hpp"

namespace extb {

/// Calls `use(size)`, with a constant for the usual sizes of a pixel: a copy of known size is a move or two,
/// where any other is a call.
template <class Use>
void withPixelSize(Index bytes, const Use& use) {
    switch (bytes) {
        case 2:
            return use(std::integral_constant<std::size_t, 2>());
        case 4:
            return use(std::integral_constant<std::size_t, 4>());
        case 6:
            return use(std::integral_constant<std::size_t, 6>());
        case 8:
            return use(std::integral_constant<std::size_t, 8>());
        case 12:
            return use(std::integral_constant<std::size_t, 12>());
        case 16:
            return use(std::integral_constant<std::size_t, 16>());
        default:
            return use(static_cast<std::size_t>(bytes));
    }
}

}  // namespace extb
