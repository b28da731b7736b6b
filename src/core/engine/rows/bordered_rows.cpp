#include "core/engine/rows/bordered_rows.hpp"

#include <cstring>

namespace extb {

BorderedRows::BorderedRows(const StageContext& context, StagePtr input, Index batch, const Axis& axis,
                           Span needed)
    : rows_(context, std::move(input), {batch, false}, needed),
      pixelBytes_(context.workBytes(1)),
      context_(context),
      constant_(axis.constant) {
    copies_.reserve(static_cast<std::size_t>(needed.size() - needed.clippedTo(axis.inside()).size()));
    for (const Span outside : {axis.before(needed), axis.after(needed)}) {
        if (outside.empty()) continue;
        if (axis.padsWithConstant()) {
            constants_.push_back({offsetOf(outside.begin), offsetOf(outside.end)});
            continue;
        }
        for (Index x = outside.begin; x < outside.end; ++x) {
            copies_.push_back({offsetOf(axis.source(x)), offsetOf(x)});
        }
    }
}

template <class Size>
void BorderedRows::copyPixels(Byte* const* rows, Index count, Size bytes) const {
    for (const PixelCopy copy : copies_) {
        for (Index i = 0; i < count; ++i) std::memcpy(rows[i] + copy.to, rows[i] + copy.from, bytes);
    }
}

void BorderedRows::fillBorders(Byte* const* rows, Index count) const {
    for (const Span bytes : constants_) {
        for (Index i = 0; i < count; ++i) context_.fill(rows[i] + bytes.begin, bytes.size(), constant_);
    }
    // A copy of known size is a move or two, where any other is a call.
    switch (pixelBytes_) {
        case 2:
            return copyPixels(rows, count, std::integral_constant<std::size_t, 2>());
        case 4:
            return copyPixels(rows, count, std::integral_constant<std::size_t, 4>());
        case 6:
            return copyPixels(rows, count, std::integral_constant<std::size_t, 6>());
        case 8:
            return copyPixels(rows, count, std::integral_constant<std::size_t, 8>());
        default:
            return copyPixels(rows, count, static_cast<std::size_t>(pixelBytes_));
    }
}

const Byte* const* BorderedRows::fetch(Span rows) {
    Byte* const* addresses = rows_.fetchToEdit(rows);
    fillBorders(addresses, rows.size());
    return addresses;
}

}  // namespace extb
