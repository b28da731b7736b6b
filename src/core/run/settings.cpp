#include "core/run/settings.hpp"

#include <cmath>

namespace extb {
namespace {

/// 0 if it is to follow from sigma.
Index checkedKernelSize(const char* name, Index size, const char* sigmaName, double sigma) {
    if (size <= 0 && sigma <= 0) {
        refuse(name, std::to_string(size) + " and " + sigmaName + " is " + describe(sigma),
               "one of them to be positive");
    }
    if (size > 0 && (size % 2 == 0 || size > kMaxKernelSize)) {
        refuse(name, std::to_string(size),
               "an odd number up to " + std::to_string(kMaxKernelSize) + ", or 0 to derive it from sigma");
    }
    return std::max<Index>(size, 0);
}

/// The one that a call's hint and tolerance come to.
double toleranceOf(const GaussianCall& call, Depths depths) {
    constexpr double kApproximate = 1e-4;
    if (call.hint < code::kHintDefault || call.hint > code::kHintAccurate) {
        refuse("hint", std::to_string(call.hint),
               "ALGO_HINT_DEFAULT (0), ALGO_HINT_ACCURATE or HINT_BITEXACT (1), ALGO_HINT_APPROX (2), or "
               "HINT_ACCURATE (3)");
    }
    const double given = checkedTolerance(call.tolerance);
    if (call.hint == code::kHintBitExact || call.hint == code::kHintAccurate) {
        const double implied = call.hint == code::kHintAccurate ? 0 : kUsualTolerance;
        if (given > implied && !call.standsIn) {
            refuse("tolerance", describe(given),
                   "None, or in C++ -1, as the hint says how exact the result is");
        }
        return implied;
    }
    if (call.standsIn) return onlyIfLooser(given, depths);
    const bool approximates = call.hint == code::kHintApprox && given < 0 && depths.input != Depth::F64;
    return approximates ? onlyIfLooser(kApproximate, depths) : given;
}

}  // namespace

Settings::Settings(double sigmaX, double sigmaY, int degree, int borderType)
    : sigmaX_(std::max(sigmaX, 0.0)),
      sigmaY_(sigmaY > 0 ? sigmaY : sigmaX_),
      degree_(degree),
      borderType_(borderType),
      border_(checkedBorder(borderType)) {}

Settings Settings::fromKernelSize(Extent ksize, double sigmaX, double sigmaY, int borderType,
                                  double tolerance) {
    checkOptionalSigma("sigmaX", sigmaX);
    checkOptionalSigma("sigmaY", sigmaY);
    Settings settings(sigmaX, sigmaY, code::kDegreeAuto, borderType);
    settings.ksize_ =
        Extent{checkedKernelSize("ksize.width", ksize.width, "sigmaX", sigmaX),
               checkedKernelSize("ksize.height", ksize.height, "sigmaY", sigmaY > 0 ? sigmaY : sigmaX)};
    settings.tolerance_ = checkedTolerance(tolerance);
    return settings;
}

Settings Settings::fromSigma(double sigmaX, double sigmaY, int degree, int borderType, double tolerance) {
    checkPositiveSigma("sigmaX", sigmaX);
    checkOptionalSigma("sigmaY", sigmaY);
    checkDegree(degree, Automatic::Allowed);
    Settings settings(sigmaX, sigmaY, degree, borderType);
    settings.tolerance_ = checkedTolerance(tolerance);
    if (degree != code::kDegreeAuto && tolerance >= 0) {
        refuse("tolerance", describe(tolerance),
               "None, or in C++ -1, as a chain with a degree has a promise of its own");
    }
    return settings;
}

Settings Settings::fromStep(Extent step, int degree, int borderType) {
    checkDegree(degree, Automatic::Refused);
    checkStep("step.width", step.width, degree);
    checkStep("step.height", step.height, degree);
    Settings settings(sigmaOfStep(static_cast<double>(step.width), degree), 0, degree, borderType);
    settings.sigmaY_ = sigmaOfStep(static_cast<double>(step.height), degree);
    settings.step_ = step;
    return settings;
}

Settings Settings::forDerivative(int dx, int dy, double sigmaX, double sigmaY, int borderType,
                                 double tolerance) {
    checkWithin("dx", dx, kMaxImageOrder);
    checkWithin("dy", dy, kMaxImageOrder);
    Settings settings = fromSigma(sigmaX, sigmaY, code::kDegreeAuto, borderType, tolerance);
    checkDerivativeBorder(dx + dy, settings.border_);
    const auto scipysSize = [](double sigma) {
        return 2 * static_cast<Index>(std::floor(4 * sigma + 0.5)) + 1;
    };
    settings.ksize_ = Extent{scipysSize(settings.sigmaX_), scipysSize(settings.sigmaY_)};
    settings.orderX_ = dx;
    settings.orderY_ = dy;
    return settings;
}

Settings Settings::forLaterStages(WorkType work) const {
    Settings settings = *this;
    settings.workOfLaterStages_ = work;
    return settings;
}

Promise Settings::promiseFor(Depths depths) const {
    Promise promise = degree_ != code::kDegreeAuto ? promiseOfChain(depths)
                      : wantsOpenCvBytes_          ? promiseOfOpenCv(depths)
                                                   : promiseOf(depths, tolerance_, orderX_ + orderY_ > 0);
    promise.narrowestWork = workOfLaterStages_.value_or(WorkType::Fixed);
    return promise;
}

AxisShape Settings::shapeOf(Index ksize, double sigma, Index step, int order, Depth depth) const {
    if (step > 0) return boxesForStep(static_cast<int>(step), degree_);
    if (degree_ != code::kDegreeAuto) return boxesForSigma(sigma, degree_);
    return GaussianShape{ksize > 0 ? static_cast<int>(ksize) : automaticSize(sigma, depth), sigma, order};
}

Request Settings::request(Depths depths) const {
    return {{shapeOf(ksize().width, sigmaX_, step_.width, orderX_, depths.output), border_},
            {shapeOf(ksize().height, sigmaY_, step_.height, orderY_, depths.output), border_},
            depths,
            promiseFor(depths),
            {},
            workOfLaterStages_.has_value()};
}

std::optional<Settings> Settings::ofCall(GaussianCall call, CallImage image) {
    // Along an axis of one pixel, OpenCV sets the size to 1 before it looks at it, and so accepts any. Valid
    // sizes are left alone here, as they give the same pixels and the plan of a filter with that sigma.
    const bool standsAlone = isIsolated(call.borderType) || !image.hasParent;
    const bool ignoresLoneAxes = standsAlone && borderOf(call.borderType) != Border::Constant;
    if (ignoresLoneAxes) {
        const auto forgive = [&](Index length, Index& size, double sigma) {
            const bool isValid = image.depth && (size > 0 ? size % 2 != 0 : sigma > 0);
            if (length == 1 && !isValid) size = 1;
        };
        forgive(image.size.width, call.ksize.width, call.sigmaX);
        forgive(image.size.height, call.ksize.height, std::max(call.sigmaX, call.sigmaY));
    }
    const Depth depth = image.depth.value_or(Depth::U8);
    Settings settings = fromKernelSize(call.ksize, call.sigmaX, call.sigmaY, call.borderType,
                                       toleranceOf(call, {depth, depth}));
    settings.wantsOpenCvBytes_ = call.hint == code::kHintBitExact;
    const auto isLeftAlone = [&](Index size, Index length) {
        return size == 1 || (ignoresLoneAxes && length == 1);
    };
    if (isLeftAlone(call.ksize.width, image.size.width) &&
        isLeftAlone(call.ksize.height, image.size.height)) {
        return std::nullopt;
    }
    return settings;
}

}  // namespace extb
