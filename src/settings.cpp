#include "settings.hpp"

#include "arguments.hpp"
#include "backends/float_mode.hpp"
#include "gaussian_shapes.hpp"
#include "opencv2/extbinomial/constants.hpp"

namespace cv::extbinomial::detail {

Settings Settings::fromSigma(double sigmaX, double sigmaY, int degree, int borderType) {
    checkPositiveSigma("sigmaX", sigmaX);
    checkOptionalSigma("sigmaY", sigmaY);
    checkDegree(degree, Automatic::Allowed);
    checkedBorder(borderType);
    Settings settings;
    settings.sigmaX_ = sigmaX;
    settings.sigmaY_ = sigmaY > 0 ? sigmaY : sigmaX;
    settings.degree_ = degree;
    settings.borderType_ = borderType;
    return settings;
}

Settings Settings::fromStep(Size step, int degree, int borderType) {
    checkDegree(degree, Automatic::Refused);
    checkStep("step.width", step.width, degree);
    checkStep("step.height", step.height, degree);
    Settings settings = fromSigma(1, 1, degree, borderType);
    settings.sigmaX_ = sigmaOfStep(step.width, degree);
    settings.sigmaY_ = sigmaOfStep(step.height, degree);
    settings.step_ = step;
    return settings;
}

Planner Settings::planner(Depth depth, bool needsRealLanes) const {
    const bool isGaussian = degree_ == DEGREE_AUTO;
    const Goal goal{depth, checkedBorder(borderType_), isGaussian ? Accuracy::Default : Accuracy::ChainKernel,
                    needsRealLanes};
    if (isGaussian) return {resolveShapes({}, sigmaX_, sigmaY_, depth), goal};
    if (step_.empty()) {
        return {ChainShapes{boxesForSigma(sigmaX_, degree_), boxesForSigma(sigmaY_, degree_)}, goal};
    }
    return {ChainShapes{boxesForStep(step_.width, degree_), boxesForStep(step_.height, degree_)}, goal};
}

Recipe Settings::plan(const Source& source, bool needsRealLanes) const {
    const FloatModeScope floatMode;
    return planner(source.depth(), needsRealLanes).plan(source.wholeSize().width, source.wholeSize().height);
}

}  // namespace cv::extbinomial::detail
