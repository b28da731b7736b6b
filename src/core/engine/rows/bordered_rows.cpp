#include "core/engine/rows/bordered_rows.hpp"

namespace extb {

BorderedRows::BorderedRows(const StageContext& context, StagePtr input, Index batch, const Axis& axis,
                           Span needed)
    : rows_(context, std::move(input), {batch, false}, needed),
      pixelBytes_(context.workBytes(1)),
      context_(context),
      constant_(axis.constant),
      copies_(pixelBytes_) {
    EXTB_ASSERT(rows_.region().columns.covers(axis.sources(needed)));
    for (const Span outside : {axis.before(needed), axis.after(needed)}) {
        if (outside.empty()) continue;
        if (axis.padsWithConstant()) {
            constants_.push_back({offsetOf(outside.begin), offsetOf(outside.end)});
            continue;
        }
        for (Index x = outside.begin; x < outside.end; ++x) {
            copies_.add(offsetOf(axis.source(x)), offsetOf(x));
        }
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
