// What defines a filter.
#pragma once

#include <opencv2/core.hpp>

#include "plan/planner.hpp"
#include "source.hpp"

namespace cv::extbinomial::detail {

/// Always valid: the two factories check their arguments.
class Settings {
public:
    static Settings fromSigma(double sigmaX, double sigmaY, int degree, int borderType);
    static Settings fromStep(Size step, int degree, int borderType);

    double sigmaX() const { return sigmaX_; }
    double sigmaY() const { return sigmaY_; }
    /// Empty unless made from a step.
    Size step() const { return step_; }
    int degree() const { return degree_; }
    int borderType() const { return borderType_; }

    Planner planner(Depth depth, bool needsRealLanes = false) const;
    /// For a single use.
    Recipe plan(const Source& source, bool needsRealLanes) const;

private:
    Settings() = default;

    double sigmaX_ = 0;
    double sigmaY_ = 0;
    Size step_;
    int degree_ = 0;
    int borderType_ = 0;
};

}  // namespace cv::extbinomial::detail
