#include "opencv2/extbinomial/derivative.hpp"

#include "core/run/filter.hpp"
#include "opencv/arrays.hpp"
#include "opencv/errors.hpp"
#include "opencv/machine.hpp"

namespace cv::extbinomial {

using namespace detail;

void GaussianDerivative(InputArray src, OutputArray dst, int dx, int dy, double sigmaX, double sigmaY,
                        int borderType, double tolerance) {
    withOpenCvErrors([&] {
        const InputImage source = checkedSource(src, borderType);
        const extb::Filter filter(
            extb::Settings::forDerivative(dx, dy, sigmaX, sigmaY, borderType, tolerance));
        const extb::Machine machine = openCvMachine();
        const int depth = CV_MAT_DEPTH(source.type()) == CV_64F ? CV_64F : CV_32F;
        filter.apply(machine, source.view(),
                     OutputImage(dst, source.size(), CV_MAKETYPE(depth, source.channels())).view());
    });
}

}  // namespace cv::extbinomial
