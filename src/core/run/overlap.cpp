#include "core/run/overlap.hpp"

#include <cstring>

namespace extb {
namespace {

/// As numbers, because pointers into different arrays cannot be compared.
std::pair<std::uintptr_t, std::uintptr_t> addressesOf(const ImageView& view) {
    const auto first = reinterpret_cast<std::uintptr_t>(view.data);
    const std::uintptr_t last = first + static_cast<std::uintptr_t>((view.size.height - 1) * view.step);
    const auto rowBytes = static_cast<std::uintptr_t>(view.size.width * view.pixelBytes());
    return {std::min(first, last), std::max(first, last) + rowBytes};
}

}  // namespace

bool mayOverlap(const ImageView& a, const ImageView& b) {
    if (a.size.empty() || b.size.empty()) return false;
    const auto [beginA, endA] = addressesOf(a);
    const auto [beginB, endB] = addressesOf(b);
    return beginA < endB && beginB < endA;
}

bool areSamePixels(const ImageView& a, const ImageView& b) {
    return a.data == b.data && a.step == b.step && a.depth == b.depth && a.channels == b.channels;
}

SafePixels::SafePixels(const SourceView& source, const Recipe& recipe, Region region) : view_(source.image) {
    const Span columns = recipe.x.sourcesFor(region.columns);
    const Span rows = recipe.y.sourcesFor(region.rows);
    view_.data = source.place(source.image).at(columns.begin, rows.begin);
    view_.size = {columns.size(), rows.size()};
    plane_ = view_.at(columns.begin, rows.begin);
}

void SafePixels::protectFrom(const ImageView& output) {
    if (!mayOverlap(view_, output)) return;
    const Index rowBytes = view_.size.width * view_.pixelBytes();
    // NOLINTNEXTLINE(modernize-make-unique): that would clear it
    copy_.reset(new Byte[static_cast<std::size_t>(rowBytes * view_.size.height)]);
    for (Index y = 0; y < view_.size.height; ++y) {
        std::memcpy(&copy_[y * rowBytes], view_.data + y * view_.step, static_cast<std::size_t>(rowBytes));
    }
    view_.data = copy_.get();
    view_.step = rowBytes;
    plane_ = view_.at(plane_.left, plane_.top);
}

}  // namespace extb
