#include "opencv2/extbinomial/analysis.hpp"

#include <cmath>

#include "arguments.hpp"
#include "gaussian_shapes.hpp"

namespace cv::extbinomial {

using namespace detail;

Mat getWeights(int degree, int step) {
    checkDegree(degree, Automatic::Refused);
    checkStep("step", step, degree);
    return Mat(weightsOfBoxes(boxesForStep(step, degree)), true);
}

double sigmaFromStep(double step, int degree) {
    checkDegree(degree, Automatic::Refused);
    if (!std::isfinite(step) || step < 1) {
        refuse("step", describe(step), "a finite number of 1 or more", Error::StsOutOfRange);
    }
    return sigmaOfStep(step, degree);
}

double stepFromSigma(double sigma, int degree) {
    checkDegree(degree, Automatic::Refused);
    if (!std::isfinite(sigma) || sigma < 0) {
        refuse("sigma", describe(sigma), "a finite number of 0 or more", Error::StsOutOfRange);
    }
    return stepOfSigma(sigma, degree);
}

void getKernels(const Ptr<ExtBinomialFilter>& filter, OutputArray kernelX, OutputArray kernelY, int depth) {
    if (!filter) refuse("filter", "null", "a filter", Error::StsNullPtr);
    const Depth checked = checkedDepth("depth", depth);
    const int degree = filter->getDegree();
    const auto write = [&](double sigma, int step, OutputArray kernel) {
        if (!kernel.needed()) return;
        const Fir fir = degree == DEGREE_AUTO ? gaussianKernel(resolveShapes({}, sigma, sigma, checked).x)
                        : step > 0            ? kernelOfBoxes(boxesForStep(step, degree))
                                              : kernelOfBoxes(boxesForSigma(sigma, degree));
        Mat(fir.taps).copyTo(kernel);
    };
    write(filter->getSigmaX(), filter->getStep().width, kernelX);
    write(filter->getSigmaY(), filter->getStep().height, kernelY);
}

double frequencyResponse(InputArray kernel, double frequency) {
    checkImage("kernel", kernel);
    if (kernel.channels() != 1 || std::min(kernel.rows(), kernel.cols()) != 1) {
        refuse("kernel", describe(kernel.size()) + " " + typeToString(kernel.type()),
               "one row or column of one channel");
    }
    if (!std::isfinite(frequency)) {
        refuse("frequency", describe(frequency), "a finite number", Error::StsOutOfRange);
    }

    Mat_<double> taps;
    kernel.getMat().convertTo(taps, CV_64F);
    double offset = -static_cast<double>(taps.total() - 1) / 2;
    double response = 0;
    double weight = 0;
    for (const double tap : taps) {
        response += tap * std::cos(2 * CV_PI * frequency * offset);
        weight += tap;
        offset += 1;
    }
    if (weight == 0) refuse("the sum of kernel", "0", "weights that keep a flat image's level");
    return response / weight;
}

double degreeForBitDepth(int bits) {
    // The worst side lobe of sin(x) / x is one over this, and each box multiplies by it again.
    constexpr double kSideLobeRatio = 4.60334;
    if (bits < 1) refuse("bits", describe(bits), "1 or more", Error::StsOutOfRange);
    return bits / std::log2(kSideLobeRatio);
}

}  // namespace cv::extbinomial
