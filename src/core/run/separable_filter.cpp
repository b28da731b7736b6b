#include "core/run/functions.hpp"

#include "core/backends/float_mode.hpp"

namespace extb {
namespace {

/// Returns the taps' summed magnitude.
double checkTaps(const char* name, const std::vector<double>& taps) {
    SeparableFilter::checkShape(name, {static_cast<Index>(taps.size()), 1}, 1);
    double magnitude = 0;
    for (std::size_t t = 0; t < taps.size(); ++t) {
        magnitude += std::abs(taps[t]);
        if (std::isfinite(magnitude)) continue;
        refuse("tap " + std::to_string(t) + " of " + name, describe(taps[t]),
               "finite taps, whose magnitudes have a finite sum", Fault::OutOfRange);
    }
    return magnitude;
}

/// What is left of the kernel inside the image must have a weight to divide by.
void checkRenormalizing(const char* name, const TapsShape& shape) {
    const double heaviest = heaviestOf(shape.taps);
    const double lightest = *std::min_element(shape.taps.begin(), shape.taps.end());
    if (lightest >= -DBL_EPSILON * heaviest && shape.taps[shape.anchor] > 1e-3 * heaviest) return;
    refuse("borderType", "BORDER_RENORMALIZE",
           std::string("another border, as ") + name +
               " has a negative tap, or at its anchor no more than a thousandth of its heaviest");
}

AxisRequest axisOf(const char* name, std::vector<double> taps, const char* anchorName, Index anchor,
                   Border border) {
    const auto size = static_cast<Index>(taps.size());
    if (anchor >= size) {
        refuse(anchorName, std::to_string(anchor),
               "0 to " + std::to_string(size - 1) + ", within " + name + ", or -1 for its middle",
               Fault::OutOfRange);
    }
    TapsShape shape{std::move(taps), anchor < 0 ? size / 2 : anchor};
    if (border == Border::Renormalize) checkRenormalizing(name, shape);
    return {std::move(shape), border};
}

Request requestOf(SeparableCall call, Depths depths) {
    const FloatModeScope floatMode;
    const double magnitudeX = checkTaps("kernelX", call.kernelX);
    const double magnitudeY = checkTaps("kernelY", call.kernelY);
    const Border border = checkedBorder(call.borderType);
    if (!std::isfinite(call.delta)) {
        refuse("delta", describe(call.delta), "a finite number", Fault::OutOfRange);
    }
    const double tolerance = checkedTolerance(call.tolerance);
    const Promise promise = promiseOfTaps(
        depths, call.standsIn ? onlyIfLooser(tolerance, depths) : tolerance, magnitudeX * magnitudeY,
        border != Border::Renormalize && areWhole(call.kernelX) && areWhole(call.kernelY));
    Request request{axisOf("kernelX", std::move(call.kernelX), "anchor.x", call.anchorX, border),
                    axisOf("kernelY", std::move(call.kernelY), "anchor.y", call.anchorY, border), depths,
                    promise};
    request.delta = call.delta;
    return request;
}

}  // namespace

SeparableFilter::SeparableFilter(SeparableCall call, Depths depths)
    : request_(requestOf(std::move(call), depths)) {}

void SeparableFilter::checkShape(const char* name, Extent size, int channels) {
    if (size.empty()) refuse(name, "empty", "at least one tap");
    if (std::min(size.width, size.height) > 1 || channels > 1) {
        refuse(name, describe(size) + (channels > 1 ? " with " + std::to_string(channels) + " channels" : ""),
               "a vector: one row or one column, of one channel");
    }
    if (size.width * size.height > kMaxKernelSize) {
        refuse(name, std::to_string(size.width * size.height) + " taps long",
               "at most " + std::to_string(kMaxKernelSize), Fault::OutOfRange);
    }
}

void SeparableFilter::apply(const Machine& machine, const SourceView& source, const ImageView& target) const {
    applyRequest(request_, Parts::BySize, machine, source, target);
}

}  // namespace extb
