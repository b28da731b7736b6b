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

}  // namespace

Settings::Settings(double sigmaX, double sigmaY, int degree, int borderType)
    : sigmaX_(std::max(sigmaX, 0.0)),
      sigmaY_(sigmaY > 0 ? sigmaY : sigmaX_),
      degree_(degree),
      borderType_(borderType),
      border_(checkedBorder(borderType)),
      promise_{degree == code::kDegreeAuto ? Accuracy::Default : Accuracy::ChainKernel} {}

Settings Settings::fromKernelSize(Extent ksize, double sigmaX, double sigmaY, int borderType,
                                  Promise promise) {
    checkOptionalSigma("sigmaX", sigmaX);
    checkOptionalSigma("sigmaY", sigmaY);
    Settings settings(sigmaX, sigmaY, code::kDegreeAuto, borderType);
    settings.ksize_ =
        Extent{checkedKernelSize("ksize.width", ksize.width, "sigmaX", sigmaX),
               checkedKernelSize("ksize.height", ksize.height, "sigmaY", sigmaY > 0 ? sigmaY : sigmaX)};
    settings.promise_ = promise;
    return settings;
}

Settings Settings::fromSigma(double sigmaX, double sigmaY, int degree, int borderType) {
    checkPositiveSigma("sigmaX", sigmaX);
    checkOptionalSigma("sigmaY", sigmaY);
    checkDegree(degree, Automatic::Allowed);
    return {sigmaX, sigmaY, degree, borderType};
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

Settings Settings::forDerivative(int dx, int dy, double sigmaX, double sigmaY, int borderType) {
    checkWithin("dx", dx, kMaxImageOrder);
    checkWithin("dy", dy, kMaxImageOrder);
    Settings settings = fromSigma(sigmaX, sigmaY, code::kDegreeAuto, borderType);
    checkDerivativeBorder(dx + dy, settings.border_);
    const auto scipysSize = [](double sigma) {
        return 2 * static_cast<Index>(std::floor(4 * sigma + 0.5)) + 1;
    };
    settings.ksize_ = Extent{scipysSize(settings.sigmaX_), scipysSize(settings.sigmaY_)};
    settings.orderX_ = dx;
    settings.orderY_ = dy;
    return settings;
}

Settings Settings::inRealWork() const {
    Settings settings = *this;
    settings.needsRealWork_ = true;
    return settings;
}

Settings Settings::withWideChain() const {
    Settings settings = *this;
    settings.needsWideChain_ = true;
    return settings;
}

AxisShape Settings::shapeOf(Index ksize, double sigma, Index step, int order, Depth depth) const {
    if (step > 0) return boxesForStep(static_cast<int>(step), degree_);
    if (degree_ != code::kDegreeAuto) return boxesForSigma(sigma, degree_);
    return GaussianShape{ksize > 0 ? static_cast<int>(ksize) : automaticSize(sigma, depth), sigma, order};
}

Request Settings::request(Depths depths) const {
    Request request{{shapeOf(ksize().width, sigmaX_, step_.width, orderX_, depths.input), border_},
                    {shapeOf(ksize().height, sigmaY_, step_.height, orderY_, depths.input), border_},
                    depths,
                    promise_,
                    needsRealWork_};
    request.needsWideChain = needsWideChain_;
    return request;
}

std::optional<Settings> settingsOfCall(GaussianCall call, CallImage image) {
    // Along an axis of one pixel, OpenCV sets the size to 1 before it looks at it, and so accepts any. Valid
    // sizes are left alone here, as they give the same pixels and the plan of a filter with that sigma.
    const bool standsAlone = isIsolated(call.borderType) || !image.hasParent;
    if (standsAlone && borderOf(call.borderType) != Border::Constant) {
        const auto forgive = [&](Index length, Index& size, double sigma) {
            const bool isValid = image.hasKnownDepth && (size > 0 ? size % 2 != 0 : sigma > 0);
            if (length == 1 && !isValid) size = 1;
        };
        forgive(image.size.width, call.ksize.width, call.sigmaX);
        forgive(image.size.height, call.ksize.height, std::max(call.sigmaX, call.sigmaY));
    }
    const Settings settings =
        Settings::fromKernelSize(call.ksize, call.sigmaX, call.sigmaY, call.borderType, call.promise);
    if (call.ksize == Extent{1, 1}) return std::nullopt;
    return settings;
}

}  // namespace extb
