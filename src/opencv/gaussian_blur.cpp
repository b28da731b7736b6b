#include "core/run/drop_in.hpp"
#include "core/run/filter.hpp"
#include "opencv/apply.hpp"
#include "opencv/errors.hpp"
#include "opencv2/extbinomial/blur.hpp"

namespace cv::extbinomial {

using namespace detail;

void GaussianBlur(InputArray src, OutputArray dst, Size ksize, double sigmaX, double sigmaY, int borderType,
                  int hint) {
    withOpenCvErrors([&] {
        checkImage("src", src);
        const auto settings =
            extb::settingsOfCall({extentOf(ksize), sigmaX, sigmaY, borderType, extb::checkedHint(hint)},
                                 {extentOf(src.size()), src.isSubmatrix(), depthOf(src.depth()).has_value()});
        if (!settings) return copyImage(src, dst);
        applyTo(extb::Filter(*settings), InputImage(src, borderType), dst);
    });
}

}  // namespace cv::extbinomial
