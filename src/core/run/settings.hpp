#pragma once

#include "core/plan/target.hpp"
#include "core/run/arguments.hpp"

namespace extb {

struct GaussianCall {
    Extent ksize;
    double sigmaX = 0;
    double sigmaY = 0;
    int borderType = code::kBorderReflect101;
    int hint = code::kHintDefault;
    double tolerance = kUsualTolerance;
    /// The program has called OpenCV, and `tolerance` is one for all its calls. It then only ever loosens
    /// the promise, and nothing else does.
    bool standsIn = false;
};

struct CallImage {
    Extent size;
    std::optional<Depth> depth;  ///< none for one that cannot be blurred
    bool hasParent = false;
};

/// What defines a blur. Always valid, as the factories check their arguments.
class Settings {
public:
    /// The Gaussian that cv::GaussianBlur makes of these arguments.
    static Settings fromKernelSize(Extent ksize, double sigmaX, double sigmaY, int borderType,
                                   double tolerance = kUsualTolerance);
    /// A chain of `degree` boxes, which takes no tolerance, or the Gaussian for code::kDegreeAuto.
    static Settings fromSigma(double sigmaX, double sigmaY, int degree, int borderType,
                              double tolerance = kUsualTolerance);
    static Settings fromStep(Extent step, int degree, int borderType);
    static Settings forDerivative(int dx, int dy, double sigmaX, double sigmaY, int borderType,
                                  double tolerance);
    /// How cv::GaussianBlur reads its arguments beside its image. None for a plain copy, which it makes at
    /// any depth.
    static std::optional<Settings> ofCall(GaussianCall call, CallImage image);

    /// The same blur, for later stages that take nothing narrower than `work`.
    Settings forLaterStages(WorkType work) const;

    /// As it was given: 0 where it follows from ksize.
    double givenSigmaX() const { return sigmaX_; }
    double givenSigmaY() const { return sigmaY_; }
    double sigmaX() const { return sigmaOf(ksize().width, sigmaX_); }
    double sigmaY() const { return sigmaOf(ksize().height, sigmaY_); }
    bool isFromKernelSize() const { return ksize_.has_value(); }
    /// 0 where it follows from sigma.
    Extent ksize() const { return ksize_.value_or(Extent{}); }
    double tolerance() const { return tolerance_; }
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
    Promise promiseFor(Depths depths) const;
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
    double tolerance_ = kUsualTolerance;
    bool wantsOpenCvBytes_ = false;
    std::optional<WorkType> workOfLaterStages_;
};

}  // namespace extb
