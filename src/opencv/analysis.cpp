#include "opencv2/extbinomial/analysis.hpp"

#include <cmath>

#include "core/run/filter.hpp"
#include "opencv/arrays.hpp"
#include "opencv/errors.hpp"
#include "opencv/filter.hpp"
#include "opencv/machine.hpp"

namespace cv::extbinomial {

using namespace detail;
using extb::Automatic;
using extb::Fault;
using extb::refuse;

Mat getWeights(int degree, int step) {
    return withOpenCvErrors([&] {
        extb::checkDegree(degree, Automatic::Refused);
        extb::checkStep("step", step, degree);
        return Mat(extb::weightsOfBoxes(extb::boxesForStep(step, degree)), true);
    });
}

double sigmaFromStep(double step, int degree) {
    return withOpenCvErrors([&] {
        extb::checkDegree(degree, Automatic::Refused);
        extb::checkAtLeast("step", step, 1);
        return extb::sigmaOfStep(step, degree);
    });
}

double stepFromSigma(double sigma, int degree) {
    return withOpenCvErrors([&] {
        extb::checkDegree(degree, Automatic::Refused);
        extb::checkAtLeast("sigma", sigma, 0);
        return extb::stepOfSigma(sigma, degree);
    });
}

void getKernels(const Ptr<ExtBinomialFilter>& filter, OutputArray kernelX, OutputArray kernelY, int depth) {
    withOpenCvErrors([&] {
        if (!filter) refuse("filter", "null", "a filter", Fault::Null);
        const extb::Depth checked = checkedDepth("depth", depth);
        const extb::Target target = extb::targetOf(settingsOf(*filter).request({checked, checked}));
        if (kernelX.needed()) Mat(target.x.kernel.taps).copyTo(kernelX);
        if (kernelY.needed()) Mat(target.y.kernel.taps).copyTo(kernelY);
    });
}

String describePlan(const Ptr<ExtBinomialFilter>& filter, Size size, int type) {
    return withOpenCvErrors([&] {
        if (!filter) refuse("filter", "null", "a filter", Fault::Null);
        const extb::Depth depth = checkedDepthOfType(type);
        return extb::describePlan(extb::Filter(settingsOf(*filter)), openCvMachine().backend, extentOf(size),
                                  CV_MAT_CN(type), depth);
    });
}

double frequencyResponse(InputArray kernel, double frequency) {
    return withOpenCvErrors([&] {
        checkImage("kernel", kernel);
        if (kernel.channels() != 1 || std::min(kernel.rows(), kernel.cols()) != 1) {
            refuse("kernel", extb::describe(extentOf(kernel.size())) + " " + typeToString(kernel.type()),
                   "one row or column of one channel");
        }
        if (!std::isfinite(frequency)) {
            refuse("frequency", extb::describe(frequency), "a finite number", Fault::OutOfRange);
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
    });
}

double degreeForBitDepth(int bits) {
    // The worst side lobe of sin(x) / x is one over this, and each box multiplies by it again.
    constexpr double kSideLobeRatio = 4.60334;
    return withOpenCvErrors([&] {
        if (bits < 1) refuse("bits", std::to_string(bits), "1 or more", Fault::OutOfRange);
        return bits / std::log2(kSideLobeRatio);
    });
}

}  // namespace cv::extbinomial
