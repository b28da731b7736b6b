#include "core/engine/finishing/gradient_rows.hpp"

#include "core/engine/pipeline.hpp"

namespace extb {
namespace {

Span grown(Span span) {
    return {span.begin - 1, span.end + 1};
}

/// A renormalised blur has no value outside the image, so its differences are one-sided at the edges.
Span withNeighbours(Span span, const Axis& axis) {
    return axis.border == Border::Renormalize ? grown(span).clippedTo(axis.inside()) : grown(span);
}

/// Sets the pixel outside `edge` on the line through `edge` and the pixel `inward` samples from it.
template <class Work>
void extend(Byte* edge, Index outward, Index inward, int channels) {
    auto* samples = reinterpret_cast<Work*>(edge);
    for (int c = 0; c < channels; ++c) samples[c + outward] = samples[c] + (samples[c] - samples[c + inward]);
}

}  // namespace

GradientRows::GradientRows(const StageContext& context, const Recipe& recipe, const Image& source,
                           Region region)
    : context_(context),
      region_(region),
      blurred_(context,
               blurStages(context, recipe.x, recipe.y, source, blurredFor(region, recipe), {Output::Work}),
               {3, true}, grown(region.columns)),
      squares_(
          context.scratch.reserve(context.samples(region.columns) * Index{sizeof(float)} + kMaxVectorBytes)) {
    blurred_.allow(blurred_.region().rows.end);
}

Region GradientRows::blurredFor(Region region, const Recipe& recipe) {
    return {withNeighbours(region.columns, recipe.x.axis), withNeighbours(region.rows, recipe.y.axis)};
}

void GradientRows::extendLinearly(Byte* row) const {
    const Span columns = blurred_.region().columns;
    const auto extendEdge = context_.work == WorkType::Float ? &extend<float> : &extend<double>;
    const int pixel = context_.channels;
    const int inward = columns.size() > 1 ? pixel : 0;
    if (columns.begin == region_.columns.begin) extendEdge(row, -pixel, inward, pixel);
    if (columns.end == region_.columns.end) {
        extendEdge(row + context_.workBytes(columns.size() - 1), pixel, -inward, pixel);
    }
}

Neighbours GradientRows::neighbours(Index y) {
    const Span around = grown({y, y + 1}).clippedTo(blurred_.region().rows);
    Byte* const* rows = blurred_.fetchToEdit(around);
    Byte* middle = rows[y - around.begin];
    extendLinearly(middle);
    const Index start = context_.workBytes(region_.columns.begin - blurred_.region().columns.begin);
    const Index pixel = context_.workBytes(1);
    return {middle + start - pixel, middle + start + pixel, rows[0] + start, rows[around.size() - 1] + start,
            around.size() == 3 ? 0.5 : 1.0};
}

void GradientRows::writeSlopes(const std::optional<Plane>& dx, const std::optional<Plane>& dy) {
    for (Index y = region_.rows.begin; y < region_.rows.end; ++y) {
        const auto rowOf = [&](const std::optional<Plane>& plane) {
            return plane ? reinterpret_cast<float*>(plane->at(region_.columns.begin, y)) : nullptr;
        };
        context_.kernels.slopes(neighbours(y), rowOf(dx), rowOf(dy), context_.samples(region_.columns));
    }
}

void GradientRows::writeLengths(const Plane& target) {
    for (Index y = region_.rows.begin; y < region_.rows.end; ++y) {
        context_.kernels.slopeLength(
            neighbours(y), context_.channels, reinterpret_cast<float*>(squares_.data()),
            reinterpret_cast<float*>(target.at(region_.columns.begin, y)), region_.columns.size());
    }
}

}  // namespace extb
