#include "core/engine/rows/source_rows.hpp"

namespace extb {

SourceRows::SourceRows(const StageContext& context, const Image& image, Axis vertical, Span columns,
                       Index window)
    : image_(image),
      vertical_(vertical),
      left_(columns.begin),
      zeroBytes_(vertical.padsWithConstant() ? context.sourceBytes(columns.size()) : 0),
      zeros_(context.scratch.reserve(zeroBytes_)),
      addresses_(context.scratch.reserve(window * static_cast<Index>(sizeof(Byte*)))) {}

const Byte* const* SourceRows::fetch(Span rows) {
    EXTB_ASSERT(addresses_.holds(rows.size() * Index{sizeof(Byte*)}));
    auto* addresses = reinterpret_cast<const Byte**>(addresses_.data());
    for (Index y = rows.begin; y < rows.end; ++y) {
        const Index source = vertical_.source(y);
        addresses[y - rows.begin] = source == Axis::kConstant ? zeros() : image_.at(left_, source);
    }
    return addresses;
}

const Byte* SourceRows::zeros() {
    if (!zerosCleared_) std::fill_n(zeros_.data(), zeroBytes_, Byte{0});
    zerosCleared_ = true;
    return zeros_.data();
}

}  // namespace extb
