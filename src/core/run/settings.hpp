#pragma once

#include "core/plan/target.hpp"
#include "core/run/arguments.hpp"

namespace extb {

/// What defines a blur. Always valid, as the factories check their arguments.
class Settings {
public:
    /// The Gaussian that cv::GaussianBlur makes of these arguments.
    static Settings fromKernelSize(Extent ksize, double sigmaX, double sigmaY, int borderType,
                                   Promise promise);
    /// A chain of `degree` boxes, or the Gaussian for code::kDegreeAuto.
    static Settings fromSigma(double sigmaX, double sigmaY, int degree, int borderType);
    static Settings fromStep(Extent step, int degree, int borderType);
    static Settings forDerivative(int dx, int dy, double sigmaX, double sigmaY, int borderType);

    /// The same blur, for a use that cannot take fixed work.
    Settings inRealWork() const;
    /// The same blur, for a use that magnifies its rounding.
    Settings withWideChain() const;

    /// As it was given: 0 where it follows from ksize.
    double givenSigmaX() const { return sigmaX_; }
    double givenSigmaY() const { return sigmaY_; }
    double sigmaX() const { return sigmaOf(ksize().width, sigmaX_); }
    double sigmaY() const { return sigmaOf(ksize().height, sigmaY_); }
    bool isFromKernelSize() const { return ksize_.has_value(); }
    /// 0 where it follows from sigma.
    Extent ksize() const { return ksize_.value_or(Extent{}); }
    /// As checkedTolerance takes it.
    double tolerance() const { return promise_.accuracy == Accuracy::Given ? promise_.givenShare : -1; }
    /// Zero unless made from a step.
    Extent step() const { return step_; }
    int degree() const { return degree_; }
    int borderType() const { return borderType_; }
    Border border() const { return border_; }

    Request request(Depths depths) const;

private:
    Settings(double sigmaX, double sigmaY, int degree, int borderType);

    static double sigmaOf(Index ksize, double sigma) {
        return ksize > 0 ? GaussianShape{static_cast<int>(ksize), sigma}.nominalSigma() : sigma;
    }
    AxisShape shapeOf(Index ksize, double sigma, Index step, int order, Depth depth) const;

    double sigmaX_;
    double sigmaY_;
    int degree_;
    int borderType_;
    Border border_;
    std::optional<Extent> ksize_;
    Extent step_;
    int orderX_ = 0;
    int orderY_ = 0;
    Promise promise_;
    bool needsRealWork_ = false;
    bool needsWideChain_ = false;
};

struct GaussianCall {
    Extent ksize;
    double sigmaX = 0;
    double sigmaY = 0;
    int borderType = code::kBorderReflect101;
    Promise promise{};
};

struct CallImage {
    Extent size;
    bool hasParent = false;
    bool hasKnownDepth = true;
};

/// How cv::GaussianBlur reads its arguments beside its image. None for a plain copy, which it makes at any
/// depth.
std::optional<Settings> settingsOfCall(GaussianCall call, CallImage image);

}  // namespace extb
