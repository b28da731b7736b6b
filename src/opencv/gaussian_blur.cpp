#include "opencv/gaussian_blur.hpp"

#include "core/run/filter.hpp"
#include "opencv/apply.hpp"
#include "opencv/errors.hpp"
#include "opencv2/extbinomial/blur.hpp"

namespace cv::extbinomial {

using namespace detail;

void detail::blurAsCalled(InputArray src, OutputArray dst, const extb::GaussianCall& call) {
    checkImage("src", src);
    const auto settings =
        extb::Settings::ofCall(call, {extentOf(src.size()), depthOf(src.depth()), src.isSubmatrix()});
    if (!settings) return copyImage(src, dst);
    applyTo(extb::Filter(*settings, extb::Parts::BySize), InputImage(src, call.borderType), dst);
}

void GaussianBlur(InputArray src, OutputArray dst, Size ksize, double sigmaX, double sigmaY, int borderType,
                  int hint, double tolerance) {
    withOpenCvErrors([&] {
        blurAsCalled(src, dst, {extentOf(ksize), sigmaX, sigmaY, borderType, hint, tolerance});
    });
}

}  // namespace cv::extbinomial
