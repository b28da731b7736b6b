#include "core/engine/images/in_place_image.hpp"

namespace extb {
namespace {

/// Rows that some stripe reads from outside itself, as sorted spans that do not touch.
std::vector<Span> rowsReadAcrossStripes(const AxisRecipe& vertical, const std::vector<Region>& stripes) {
    const Span written{stripes.front().rows.begin, stripes.back().rows.end};
    const Axis& axis = vertical.axis;
    std::vector<Span> spans;
    for (const Region& stripe : stripes) {
        const Span read = vertical.inputFor(stripe.rows);
        for (const Span halo : {Span{read.begin, stripe.rows.begin}, Span{stripe.rows.end, read.end}}) {
            for (const Span part : {axis.before(halo), halo.clippedTo(axis.inside()), axis.after(halo)}) {
                const Span rows = axis.sources(part).clippedTo(written);
                if (!rows.empty()) spans.push_back(rows);
            }
        }
    }
    std::sort(spans.begin(), spans.end(), [](Span a, Span b) { return a.begin < b.begin; });
    std::vector<Span> merged;
    for (const Span span : spans) {
        if (merged.empty() || merged.back().end < span.begin) merged.push_back(span);
        merged.back() = hull(merged.back(), span);
    }
    return merged;
}

}  // namespace

SharedRows::SharedRows(Scratch& scratch, const AxisRecipe& vertical, Plane image, Span columns,
                       const std::vector<Region>& stripes)
    : image_(image), columns_(columns) {
    for (const Span rows : rowsReadAcrossStripes(vertical, stripes)) {
        runs_.push_back({rows, RowCopies(scratch, columns_, image.pixelBytes, rows.size())});
    }
}

void SharedRows::copy() const {
    for (const Run& run : runs_) run.copies.keep(image_, run.rows);
}

const Byte* SharedRows::find(Index x, Index y) const {
    const auto run =
        std::partition_point(runs_.begin(), runs_.end(), [y](const Run& r) { return r.rows.end <= y; });
    return run != runs_.end() && run->rows.contains(y) ? run->copies.at(x, y) : nullptr;
}

InPlaceImage::InPlaceImage(Scratch& scratch, Index depth, Plane image, Span stripe, const SharedRows& shared)
    : image_(image),
      shared_(shared),
      kept_{stripe.begin, stripe.begin},
      overwritten_(scratch, shared.columns(), image.pixelBytes, std::min(stripe.size(), depth)) {}

void InPlaceImage::keep(Span rows) {
    overwritten_.keep(image_, rows);
    kept_.end = rows.end;
}

const Byte* InPlaceImage::at(Index x, Index y) const {
    if (const Byte* copy = shared_.find(x, y)) return copy;
    EXTB_ASSERT(!kept_.contains(y) || y >= kept_.end - overwritten_.capacity());
    return kept_.contains(y) ? overwritten_.at(x, y) : image_.at(x, y);
}

}  // namespace extb
