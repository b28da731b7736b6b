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
        const InputImage source = checkedSource(src, borderType);
        blur.checkImage(source.view().image);
        applyTo(blur, source, dst);
    });
}

}  // namespace cv::extbinomial
