#include "opencv2/extbinomial/directional.hpp"

#include "core/run/functions.hpp"
#include "opencv/apply.hpp"
#include "opencv/errors.hpp"

namespace cv::extbinomial {

using namespace detail;

void directionalBlur(InputArray src, OutputArray dst, double sigmaAlong, double sigmaAcross, double angle,
                     int borderType) {
    withOpenCvErrors([&] {
        const extb::DirectionalBlur blur(sigmaAlong, sigmaAcross, angle, borderType);
        applyTo(blur, checkedSource(src, borderType), dst);
    });
}

}  // namespace cv::extbinomial
