#pragma once

#include <type_traits>
#include <variant>

namespace extb {

template <class... Cases>
struct Overloaded : Cases... {
    using Cases::operator()...;
};

/// As a case's parameter, it takes each of `Types` and nothing else.
template <class... Types>
struct OneOf {
    template <class Type, class = std::enable_if_t<(std::is_same_v<Type, Types> || ...)>>
    OneOf(const Type& /*value*/) {}
};

/// Calls the one of `cases` that takes what `variant` holds. A type without a case does not compile.
template <class Variant, class... Cases>
decltype(auto) match(Variant&& variant, Cases... cases) {
    return std::visit(Overloaded<Cases...>{cases...}, variant);
}

}  // namespace extb
