#include "core/plan/target.hpp"

#include "core/plan/fold.hpp"

namespace extb {
namespace {

template <class Holds>
bool anyAxis(const Request& request, const Holds& holds) {
    return holds(request.x) || holds(request.y) ||
           std::any_of(request.outer.begin(), request.outer.end(), holds);
}

bool renormalizes(const Request& request) {
    return anyAxis(request, [](const AxisRequest& axis) { return axis.border == Border::Renormalize; });
}

/// Null for another shape.
const GaussianShape* gaussianOf(const AxisRequest& axis) {
    return match(
        axis.shape, [](const GaussianShape& shape) { return &shape; },
        [](OneOf<std::vector<Box>, TapsShape>) -> const GaussianShape* { return nullptr; });
}

bool hasGivenTaps(const AxisRequest& axis) {
    return match(
        axis.shape, [](const TapsShape& /*shape*/) { return true; },
        [](OneOf<GaussianShape, std::vector<Box>>) { return false; });
}

/// Whether work of 16 bits can hold every value on the way.
bool mayBeNarrow(const Request& request, const Target& target) {
    for (std::size_t i = 0; i < axisCount(target); ++i) {
        if (along(target, i).gain || along(target, i).constant != 0) return false;
    }
    return areBoth(request.depths, Depth::U8) && request.promise.narrowestWork == WorkType::Fixed &&
           request.delta == 0;
}

/// An outer axis that is left alone has no error, and needs no part of the budget.
int axesThatErr(const Request& request) {
    const auto errs = [](const AxisRequest& axis) {
        const GaussianShape* shape = gaussianOf(axis);
        return shape == nullptr || shape->size > 1 || shape->order > 0;
    };
    return 2 + static_cast<int>(std::count_if(request.outer.begin(), request.outer.end(), errs));
}

/// The bits of OpenCV's integer weights, if the request is for the bytes that they give.
std::optional<int> weightBitsOf(const Request& request) {
    if (!request.promise.wantsOpenCvBytes || renormalizes(request)) return std::nullopt;
    if (areBoth(request.depths, Depth::U8)) return 8;
    return areBoth(request.depths, Depth::U16) ? std::optional(16) : std::nullopt;
}

/// Through these, even the largest float would be too small for a float to hold.
void dropUnseenTaps(Fir& kernel, const Request& request) {
    if (isEither(request.depths, Depth::F64) || request.promise.narrowestWork == WorkType::Double) return;
    Index cut = 0;
    while (cut + 1 < kernel.terms() && isFaint(kernel.taps[cut] * FLT_MAX)) ++cut;
    if (cut == 1 && kernel.taps.front() == 0) return;  // a derivative that passes through zero there
    cutEnds(kernel, cut);
}

/// Taps that were meant to add up to 1 miss that by their rounding. What is left of it grows with the values
/// and not with their range, so in a real it may be no more than rounding.
double unseenGainOf(Depths depths, const Promise& promise) {
    if (!isReal(depths.input) && !isReal(depths.output)) return 0.005 * promise.share;
    return isEither(depths, Depth::F64) || promise.share < FLT_EPSILON ? 0 : FLT_EPSILON;
}

AxisTarget targetOfTaps(const TapsShape& shape, Border border, Depths depths, const Promise& promise) {
    GivenTaps given = readTaps(shape, promise);
    AxisTarget target{std::move(given.kernel), static_cast<Index>(shape.taps.size()), border};
    if (!target.kernel.isBlur() || std::abs(given.gain - 1) > unseenGainOf(depths, promise)) {
        target.gain = given.gain;
    }
    target.bell = given.bell;
    // The bounds for a renormalised edge take its own pixel for the heaviest.
    target.isSmooth = given.isSmooth && (border != Border::Renormalize || bellOfHump(target.kernel));
    target.hasWholeTaps = promise.isFaithful && given.misfit == 0 && areWhole(shape.taps);
    target.misfit = given.misfit;
    return target;
}

AxisTarget axisTargetOf(const AxisRequest& axis, const Request& request) {
    return match(
        axis.shape,
        [&](const GaussianShape& shape) {
            AxisTarget target{gaussianKernel(shape), shape.size, axis.border, axis.constant};
            dropUnseenTaps(target.kernel, request);
            if (shape.order > 0) {
                const double gain = magnitudeOf(target.kernel);
                for (double& tap : target.kernel.taps) tap = gain > 0 ? tap / gain : 0;
                target.gain = axis.isNegated ? -gain : gain;
            }
            const std::optional<int> bits = weightBitsOf(request);
            if (bits) roundAsOpenCv(target.kernel, *bits);
            if (!bits && !shape.isTabulated()) target.bell = Bell{shape.nominalSigma(), shape.order};
            return target;
        },
        [&](const std::vector<Box>& boxes) {
            AxisTarget target{kernelOfBoxes(boxes), 0, axis.border};
            target.nominalSize = target.kernel.size();
            // Boxes of 3 taps gain nothing from running sums, and all of them may have fractional ends.
            if (target.kernel.size() > 2 * static_cast<Index>(boxes.size()) + 1) target.boxes = boxes;
            return target;
        },
        [&](const TapsShape& shape) {
            return targetOfTaps(shape, axis.border, request.depths, request.promise);
        });
}

/// The size of the larger kernel, if both are from OpenCV's tables.
std::optional<int> tableSizeOf(const Request& request) {
    const GaussianShape* x = gaussianOf(request.x);
    const GaussianShape* y = gaussianOf(request.y);
    if (x == nullptr || y == nullptr || !x->isTabulated() || !y->isTabulated() || !request.outer.empty()) {
        return std::nullopt;
    }
    return std::max(x->size, y->size);
}

/// The work type whose sums are exact, where the result must be OpenCV's bytes. Its tables always must.
std::optional<WorkType> bitExactWork(const Request& request, bool isNarrow) {
    if (renormalizes(request)) return std::nullopt;
    const std::optional<int> size = tableSizeOf(request);
    // These weights are 16ths. Two of them add 8 bits to a sample's.
    const bool isInSixteenths = size && *size <= 5;
    if (size && isNarrow) return isInSixteenths ? WorkType::Fixed : WorkType::Integer;
    if (!weightBitsOf(request)) return std::nullopt;
    if (isInSixteenths) return WorkType::Float;
    return isNarrow ? WorkType::Integer : WorkType::Double;  // 16 bits and two weights of 16 are 48
}

WorkType narrowestWork(const Request& request, const Tolerance& tolerance, bool isNarrow) {
    if (request.promise.narrowestWork == WorkType::Double || isEither(request.depths, Depth::F64) ||
        tolerance.needsDoubles()) {
        return WorkType::Double;
    }
    return isNarrow ? WorkType::Fixed : WorkType::Float;
}

/// Given taps may have any scale, and their sums any size.
void fitToScale(Target& target, const Request& request) {
    const Depths depths = target.depths;
    const double gainX = target.x.gain.value_or(1);
    const double gainY = target.y.gain.value_or(1);
    const auto isExtreme = [](double gain) { return gain != 0 && std::abs(std::log2(gain)) > 40; };
    if (isExtreme(gainX) || isExtreme(gainY)) target.narrowest = WorkType::Double;

    const double largestSum = isReal(depths.input) ? HUGE_VAL : largestLevel(depths.input) * gainX * gainY;
    target.hasGivenTaps = true;
    target.delta = request.delta;
    // Floats become integers without a look at their size, and halves go up.
    target.needsLastStep =
        !isReal(depths.output) &&
        (request.promise.isExact ? !areWhole({request.delta}) || std::abs(request.delta) > 0x1p30
                                 : largestSum + std::abs(request.delta) > 0x1p30);
    if (!request.promise.isExact) return;
    // A direct FIR is exact. Block moments are only once they are rounded, which takes doubles.
    constexpr Index kLongForFloats = 64;
    const auto wantsMoments = [](const AxisTarget& axis) {
        return axis.isSmooth && axis.kernel.size() > kLongForFloats;
    };
    if (largestSum * 4 * kExactShare > 0.5) {
        target.bitExactWork = WorkType::Double;
    } else if (!wantsMoments(target.x) && !wantsMoments(target.y)) {
        target.bitExactWork =
            largestSum <= 0x1p24 && depths.output != Depth::F64 ? WorkType::Float : WorkType::Double;
    }
    if (target.bitExactWork) target.x.isSmooth = target.y.isSmooth = false;
}

}  // namespace

Target targetOf(const Request& request) {
    const Tolerance tolerance(request.depths, request.promise, axesThatErr(request));
    AxisTarget x = axisTargetOf(request.x, request);
    AxisTarget y = request.x == request.y ? x : axisTargetOf(request.y, request);
    Target target{std::move(x), std::move(y), request.depths, tolerance};
    target.hasLaterStages = request.hasLaterStages;
    for (const AxisRequest& axis : request.outer) {
        target.outer.push_back(axisTargetOf(axis, request));
    }
    const bool isNarrow = mayBeNarrow(request, target);
    target.narrowest = narrowestWork(request, tolerance, isNarrow);
    target.bitExactWork = bitExactWork(request, isNarrow);
    if (anyAxis(request, hasGivenTaps)) {
        double misfit = 0;
        for (std::size_t i = 0; i < axisCount(target); ++i) misfit += along(target, i).misfit;
        target.tolerance.spend(misfit);
        fitToScale(target, request);
    }
    return target;
}

}  // namespace extb
