#include "opencv/gaussian_blur.hpp"

#include "core/run/filter.hpp"
#include "core/run/settings.hpp"
#include "opencv/apply.hpp"
#include "opencv/errors.hpp"
#include "opencv2/extbinomial/blur.hpp"

namespace cv::extbinomial {

using namespace detail;

void detail::blurAsPromised(InputArray src, OutputArray dst, Size ksize, double sigmaX, double sigmaY,
                            int borderType, int hint, extb::Promise (*promiseOf)(int hint)) {
    withOpenCvErrors([&] {
        checkImage("src", src);
        const auto settings =
            extb::settingsOfCall({extentOf(ksize), sigmaX, sigmaY, borderType, promiseOf(hint)},
                                 {extentOf(src.size()), src.isSubmatrix(), depthOf(src.depth()).has_value()});
        if (!settings) return copyImage(src, dst);
        applyTo(extb::Filter(*settings), InputImage(src, borderType), dst);
    });
}

void GaussianBlur(InputArray src, OutputArray dst, Size ksize, double sigmaX, double sigmaY, int borderType,
                  int hint) {
    blurAsPromised(src, dst, ksize, sigmaX, sigmaY, borderType, hint, &extb::checkedHint);
}

#if CV_VERSION_MAJOR > 4 || CV_VERSION_MINOR >= 11
void GaussianBlur(InputArray src, OutputArray dst, Size ksize, double sigmaX, double sigmaY, int borderType,
                  AlgorithmHint hint) {
    blurAsPromised(src, dst, ksize, sigmaX, sigmaY, borderType, hint, &extb::checkedAlgorithmHint);
}
#endif

}  // namespace cv::extbinomial
