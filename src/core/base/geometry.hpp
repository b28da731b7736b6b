// Positions count pixels from the whole image's corner. They may lie outside it, in the border.
#pragma once

#include <algorithm>

#include "core/base/assert.hpp"
#include "core/base/formats.hpp"

namespace extb {

struct Span {
    Index begin = 0;
    Index end = 0;

    Index size() const { return end - begin; }
    bool empty() const { return end <= begin; }
    bool contains(Index i) const { return begin <= i && i < end; }
    bool covers(Span other) const { return other.empty() || (begin <= other.begin && other.end <= end); }
    Span clippedTo(Span limits) const { return {std::max(begin, limits.begin), std::min(end, limits.end)}; }
    /// The first `count` positions from `first` on that lie before `end`.
    Span piece(Index first, Index count) const { return {first, std::min(end, first + count)}; }
};

inline Span moved(Span span, Index by) {
    return {span.begin + by, span.end + by};
}

/// One of `parts` spans that divide `all` evenly.
inline Span share(Span all, Index part, Index parts) {
    return {all.begin + all.size() * part / parts, all.begin + all.size() * (part + 1) / parts};
}

/// The smallest span that holds both.
inline Span hull(Span a, Span b) {
    if (a.empty()) return b;
    if (b.empty()) return a;
    return {std::min(a.begin, b.begin), std::max(a.end, b.end)};
}

/// The furthest of `offsets` from 0.
inline Index reachOf(Span offsets) {
    return std::max(-offsets.begin, offsets.end - 1);
}

struct Extent {
    Index width = 0;
    Index height = 0;

    bool empty() const { return width <= 0 || height <= 0; }
    bool operator==(const Extent& other) const { return width == other.width && height == other.height; }
    bool operator!=(const Extent& other) const { return !(*this == other); }
};

struct Region {
    Span columns;
    Span rows;
};

inline Index floorDivide(Index value, Index divisor) {
    return value / divisor - (value % divisor < 0 ? 1 : 0);
}

inline Index floorModulo(Index value, Index divisor) {
    return value - floorDivide(value, divisor) * divisor;
}

inline Index roundUp(Index value, Index multiple) {
    return (value + multiple - 1) / multiple * multiple;
}

}  // namespace extb
