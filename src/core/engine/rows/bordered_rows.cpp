#include "core/engine/rows/bordered_rows.hpp"

namespace extb {

BorderedRows::BorderedRows(const StageContext& context, StagePtr input, Index batch, const Axis& axis,
                           Span needed, Index slack)
    : rows_(context, std::move(input), {batch, false}, {needed.begin - slack, needed.end + slack}),
      pixelBytes_(context.workBytes(1)),
      context_(context),
      constant_(axis.constant),
      copies_(pixelBytes_) {
    EXTB_ASSERT(rows_.region().columns.covers(axis.sources(needed)));
    for (const Index x : {needed.begin - slack, needed.end}) {
        if (slack > 0) constants_.push_back({offsetOf(x), offsetOf(x + slack)});
    }
    for (const Span outside : {axis.before(needed), axis.after(needed)}) {
        if (outside.empty()) continue;
        if (axis.padsWithConstant()) {
            constants_.push_back({offsetOf(outside.begin), offsetOf(outside.end)});
            continue;
        }
        axis.forEachRun(outside, [&](Span run, Index first, Index step) {
            copies_.add({offsetOf(first), step * pixelBytes_, offsetOf(run.begin), run.size()});
        });
    }
}

const Byte* const* BorderedRows::fetch(Span rows) {
    Byte* const* addresses = rows_.fetchToEdit(rows);
    for (const Span bytes : constants_) {
        for (Index i = 0; i < rows.size(); ++i) {
            context_.fill(addresses[i] + bytes.begin, bytes.size(), constant_);
        }
    }
    copies_.apply(addresses, addresses, rows.size());
    return addresses;
}

}  // namespace extb
