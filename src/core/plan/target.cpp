#include "core/plan/target.hpp"

namespace extb {
namespace {

bool renormalizes(const Request& request) {
    return request.x.border == Border::Renormalize || request.y.border == Border::Renormalize;
}

/// The bits of OpenCV's whole-number weights, if the request is for the bytes that they give.
std::optional<int> weightBitsOf(const Request& request) {
    if (request.promise.accuracy != Accuracy::AsOpenCv || renormalizes(request)) return std::nullopt;
    if (areBoth(request.depths, Depth::U8)) return 8;
    return areBoth(request.depths, Depth::U16) ? std::optional(16) : std::nullopt;
}

AxisTarget axisTargetOf(const AxisRequest& axis, const Request& request, const Tolerance& tolerance) {
    return match(
        axis.shape,
        [&](const GaussianShape& shape) {
            AxisTarget target{gaussianKernel(shape), shape.size, axis.border};
            if (const auto bits = weightBitsOf(request)) roundAsOpenCv(target.kernel, *bits);
            const bool mustBeDirect = tolerance.isExact() || request.promise.accuracy == Accuracy::AsOpenCv;
            if (!mustBeDirect && !shape.isTabulated()) target.sigma = shape.nominalSigma();
            return target;
        },
        [&](const std::vector<Box>& boxes) {
            AxisTarget target{kernelOfBoxes(boxes), 0, axis.border};
            target.nominalSize = target.kernel.size();
            // Boxes of 3 taps gain nothing from running sums, and all of them may have fractional ends.
            if (target.kernel.size() > 2 * static_cast<Index>(boxes.size()) + 1) target.boxes = boxes;
            return target;
        });
}

/// The size of the larger kernel, if both are from OpenCV's tables.
std::optional<int> tableSizeOf(const Request& request) {
    const auto* x = std::get_if<GaussianShape>(&request.x.shape);
    const auto* y = std::get_if<GaussianShape>(&request.y.shape);
    if (x == nullptr || y == nullptr || !x->isTabulated() || !y->isTabulated()) return std::nullopt;
    return std::max(x->size, y->size);
}

/// The work type whose sums are exact, where the result must be OpenCV's bytes. Its tables always must.
std::optional<WorkType> bitExactWork(const Request& request) {
    const bool mayBeNarrow =
        areBoth(request.depths, Depth::U8) && !request.needsRealWork && !renormalizes(request);
    if (const auto size = tableSizeOf(request); size && mayBeNarrow) {
        constexpr int kLargestExactInFixed = 5;
        return *size <= kLargestExactInFixed ? WorkType::Fixed : WorkType::Whole;
    }
    if (!weightBitsOf(request)) return std::nullopt;
    return mayBeNarrow ? WorkType::Whole : WorkType::Double;  // 16 bits and two weights of 16 are 48
}

WorkType narrowestWork(const Request& request, const Tolerance& tolerance) {
    if (isEither(request.depths, Depth::F64) || tolerance.isExact()) return WorkType::Double;
    const bool fitsFixed =
        areBoth(request.depths, Depth::U8) && !request.needsRealWork && !renormalizes(request);
    return fitsFixed ? WorkType::Fixed : WorkType::Float;
}

}  // namespace

Target targetOf(const Request& request) {
    const Tolerance tolerance(request.depths, request.promise);
    const bool isRound = request.x.shape == request.y.shape && request.x.border == request.y.border;
    AxisTarget x = axisTargetOf(request.x, request, tolerance);
    AxisTarget y = isRound ? x : axisTargetOf(request.y, request, tolerance);
    return {std::move(x),         std::move(y), request.depths, tolerance, narrowestWork(request, tolerance),
            bitExactWork(request)};
}

}  // namespace extb
