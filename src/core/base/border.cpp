#include "core/base/border.hpp"

namespace extb {

Index Axis::period() const {
    if (length == 1 && !padsWithConstant()) return 1;
    switch (border) {
        case Border::Reflect:
            return 2 * length;
        case Border::Reflect101:
            return 2 * length - 2;
        case Border::Wrap:
            return length;
        default:
            return 0;
    }
}

Index Axis::sourceOutside(Index i) const {
    if (padsWithConstant()) return kConstant;
    const Index repeat = period();
    if (repeat == 0) return i < 0 ? 0 : length - 1;
    const Index phase = i < 0 && i >= -repeat  ? i + repeat
                        : i >= 0 && i < repeat ? i
                                               : floorModulo(i, repeat);
    if (phase < length) return phase;
    return repeat - phase - (border == Border::Reflect ? 1 : 0);
}

Span Axis::sources(Span positions) const {
    Span result = positions.clippedTo(inside());
    if (padsWithConstant()) return result;
    for (const Span outside : {before(positions), after(positions)}) {
        if (outside.empty()) continue;
        // A period has every pixel.
        const Span some = outside.piece(outside.begin, std::max<Index>(period(), 1));
        forEachRun(some, [&](Span run, Index first, Index step) {
            const Index last = first + step * (run.size() - 1);
            result = hull(result, {std::min(first, last), std::max(first, last) + 1});
        });
    }
    return result;
}

}  // namespace extb
