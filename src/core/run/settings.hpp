#pragma once

#include "core/plan/target.hpp"
#include "core/run/arguments.hpp"

namespace extb {

/// What defines a blur. Always valid: the factories check their arguments, and nothing checks them again.
class Settings {
public:
    /// The Gaussian that cv::GaussianBlur makes of these arguments.
    static Settings fromKernelSize(Extent ksize, double sigmaX, double sigmaY, int borderType,
                                   Accuracy accuracy);
    /// A chain of `degree` boxes, or the Gaussian for code::kDegreeAuto.
    static Settings fromSigma(double sigmaX, double sigmaY, int degree, int borderType);
    static Settings fromStep(Extent step, int degree, int borderType);

    /// The same blur, for a use that cannot take fixed work.
    Settings inRealWork() const;

    double sigmaX() const { return sigmaX_; }
    double sigmaY() const { return sigmaY_; }
    /// Zero unless made from a step.
    Extent step() const { return step_; }
    int degree() const { return degree_; }
    int borderType() const { return borderType_; }
    Border border() const { return border_; }

    Request request(Depths depths) const;

private:
    Settings(double sigmaX, double sigmaY, int degree, int borderType);

    AxisShape shapeOf(Index ksize, double sigma, Index step, Depth depth) const;

    double sigmaX_;  ///< 0 where it follows from ksize
    double sigmaY_;
    int degree_;
    int borderType_;
    Border border_;
    Extent ksize_;  ///< 0 where it follows from sigma
    Extent step_;
    Accuracy accuracy_;
    bool needsRealWork_ = false;
};

}  // namespace extb
