#include "opencv2/extbinomial/sharpen.hpp"

#include "core/run/functions.hpp"
#include "opencv/apply.hpp"
#include "opencv/errors.hpp"

namespace cv::extbinomial {

using namespace detail;

void blurSharpen(InputArray src, OutputArray dst, double sigma, double blurAmount, double sharpenAmount,
                 double threshold, int degree, int borderType, double tolerance) {
    withOpenCvErrors([&] {
        const extb::Sharpener sharpener(sigma, blurAmount, sharpenAmount, threshold, degree, borderType,
                                        tolerance);
        applyTo(sharpener, checkedSource(src, borderType), dst);
    });
}

}  // namespace cv::extbinomial
