#include "core/run/overlap.hpp"

#include <array>

#include "core/engine/rows/strided_copy.hpp"

namespace extb {
namespace {

/// As numbers, because pointers into different arrays cannot be compared.
struct Addresses {
    std::uintptr_t begin;
    std::uintptr_t end;

    bool meet(Addresses other) const { return begin < other.end && other.begin < end; }
};

template <class Axes>
Addresses addressesOf(const Byte* first, Depth depth, const Axes& axes) {
    const auto start = reinterpret_cast<std::uintptr_t>(first);
    Addresses addresses{start, start + static_cast<std::uintptr_t>(sampleBytes(depth))};
    for (const StridedAxis axis : axes) {
        (axis.stride < 0 ? addresses.begin : addresses.end) +=
            static_cast<std::uintptr_t>((axis.count - 1) * axis.stride);
    }
    return addresses;
}

std::array<StridedAxis, 2> axesOf(const ImageView& view) {
    return {{{view.size.height, view.step}, {view.size.width * view.channels, sampleBytes(view.depth)}}};
}

}  // namespace

bool mayOverlap(const ImageView& a, const ImageView& b) {
    return !a.size.empty() && !b.size.empty() &&
           addressesOf(a.data, a.depth, axesOf(a)).meet(addressesOf(b.data, b.depth, axesOf(b)));
}

bool mayOverlap(const ArrayView& a, const ArrayView& b) {
    return addressesOf(a.data, a.depth, a.axes).meet(addressesOf(b.data, b.depth, b.axes));
}

bool areSameSamples(const ArrayView& a, const ArrayView& b) {
    const auto isSame = [](StridedAxis p, StridedAxis q) {
        return p.count == q.count && p.stride == q.stride;
    };
    return a.data == b.data && a.depth == b.depth && a.corner == b.corner &&
           std::equal(a.axes.begin(), a.axes.end(), b.axes.begin(), isSame);
}

DenseCopy::DenseCopy(const ArrayView& original)
    // NOLINTNEXTLINE(modernize-make-unique): that would clear it
    : memory_(new Byte[static_cast<std::size_t>(countOf(original.axes) * sampleBytes(original.depth))]),
      view_(original.denseIn(memory_.get(), original.depth)) {
    gatherRows(&original.data, RowLayout(original.axes, original.depth), &view_.data, 1);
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
    const auto axes = axesOf(view_);
    const ArrayView& copy =
        copy_.emplace(ArrayView{view_.data, view_.depth, {axes.begin(), axes.end()}}).view();
    view_.data = copy.data;
    view_.step = copy.axes[0].stride;
    plane_ = view_.at(plane_.left, plane_.top);
}

}  // namespace extb
