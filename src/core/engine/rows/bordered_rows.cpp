#include "core/engine/rows/bordered_rows.hpp"

#include <cstring>

#include "core/engine/rows/pixel_size.hpp"

namespace extb {

BorderedRows::BorderedRows(const StageContext& context, StagePtr input, Index batch, const Axis& axis,
                           Span needed)
    : rows_(context, std::move(input), {batch, false}, needed),
      pixelBytes_(context.workBytes(1)),
      context_(context),
      constant_(axis.constant) {
    EXTB_ASSERT(rows_.region().columns.covers(axis.sources(needed)));
    runs_.reserve(2);
    for (const Span outside : {axis.before(needed), axis.after(needed)}) {
        if (outside.empty()) continue;
        if (axis.padsWithConstant()) {
            constants_.push_back({offsetOf(outside.begin), offsetOf(outside.end)});
            continue;
        }
        for (Index x = outside.begin; x < outside.end; ++x) {
            addCopy(offsetOf(axis.source(x)), offsetOf(x));
        }
    }
}

void BorderedRows::addCopy(Index from, Index to) {
    if (!runs_.empty() && runs_.back().to + runs_.back().count * pixelBytes_ == to) {
        Run& run = runs_.back();
        if (run.count == 1) run.step = from - run.from;
        if (run.from + run.count * run.step == from) {
            ++run.count;
            return;
        }
    }
    runs_.push_back({from, 0, to, 1});
}

template <class Size>
void BorderedRows::copyPixels(Byte* const* rows, Index count, Size bytes) const {
    for (const Run run : runs_) {
        for (Index i = 0; i < count; ++i) {
            const Byte* from = rows[i] + run.from;
            Byte* to = rows[i] + run.to;
            for (Index k = 0; k < run.count; ++k) {
                std::memcpy(to + k * static_cast<Index>(bytes), from + k * run.step, bytes);
            }
        }
    }
}

void BorderedRows::fillBorders(Byte* const* rows, Index count) const {
    for (const Span bytes : constants_) {
        for (Index i = 0; i < count; ++i) context_.fill(rows[i] + bytes.begin, bytes.size(), constant_);
    }
    withPixelSize(pixelBytes_, [&](auto size) { copyPixels(rows, count, size); });
}

const Byte* const* BorderedRows::fetch(Span rows) {
    Byte* const* addresses = rows_.fetchToEdit(rows);
    fillBorders(addresses, rows.size());
    return addresses;
}

}  // namespace extb
