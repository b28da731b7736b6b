#include "core/plan/target.hpp"

namespace extb {
namespace {

AxisTarget axisTargetOf(const AxisRequest& request, const Tolerance& tolerance) {
    return match(
        request.shape,
        [&](const GaussianShape& shape) {
            AxisTarget target{gaussianKernel(shape), shape.size, request.border};
            if (!tolerance.isExact() && !shape.isTabulated()) target.sigma = shape.nominalSigma();
            return target;
        },
        [&](const std::vector<Box>& boxes) {
            AxisTarget target{kernelOfBoxes(boxes), 0, request.border};
            target.nominalSize = target.kernel.size();
            // Boxes of 3 taps gain nothing from running sums, and all of them may have fractional ends.
            if (target.kernel.size() > 2 * static_cast<Index>(boxes.size()) + 1) target.boxes = boxes;
            return target;
        });
}

/// OpenCV's tables must give OpenCV's bytes, so their sums must be exact. In fixed work they are up to
/// size 5.
bool hasTablesTooFineForFixed(const Request& request) {
    const auto* x = std::get_if<GaussianShape>(&request.x.shape);
    const auto* y = std::get_if<GaussianShape>(&request.y.shape);
    return x != nullptr && y != nullptr && x->isTabulated() && y->isTabulated() &&
           std::max(x->size, y->size) > 5;
}

WorkType narrowestWork(const Request& request) {
    if (isEither(request.depths, Depth::F64) || request.accuracy == Accuracy::Exact) return WorkType::Double;
    const bool renormalizes =
        request.x.border == Border::Renormalize || request.y.border == Border::Renormalize;
    const bool fitsFixed = areBoth(request.depths, Depth::U8) && !request.needsRealWork && !renormalizes &&
                           !hasTablesTooFineForFixed(request);
    return fitsFixed ? WorkType::Fixed : WorkType::Float;
}

}  // namespace

Target targetOf(const Request& request) {
    const Tolerance tolerance(request.depths, request.accuracy);
    const bool isRound = request.x.shape == request.y.shape && request.x.border == request.y.border;
    AxisTarget x = axisTargetOf(request.x, tolerance);
    AxisTarget y = isRound ? x : axisTargetOf(request.y, tolerance);
    return {std::move(x), std::move(y), request.depths, tolerance, narrowestWork(request)};
}

}  // namespace extb
