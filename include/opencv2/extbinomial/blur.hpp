#ifndef OPENCV_EXTBINOMIAL_BLUR_HPP
#define OPENCV_EXTBINOMIAL_BLUR_HPP

#include "opencv2/extbinomial/constants.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief Blurs an image as cv::GaussianBlur does, sooner and as exactly as its depth allows.

@param src the image.
@param dst the result, of the same size and type.
@param ksize the kernel's size: odd and at most 100001, or 0 to derive it from sigma. It cuts the kernel off.
@param sigmaX the standard deviation across, at most 10000; 0 or less derives it from ksize.
@param sigmaY the standard deviation down; 0 or less means sigmaX.
@param borderType one of cv::BorderTypes but for BORDER_TRANSPARENT, or BORDER_RENORMALIZE.
@param hint HINT_DEFAULT, HINT_BITEXACT, HINT_APPROX or HINT_ACCURATE, or a cv::AlgorithmHint.
@param tolerance as for ExtBinomialFilter::createGaussian. It goes before HINT_APPROX, and is refused where it
contradicts HINT_BITEXACT or HINT_ACCURATE.
*/
CV_EXPORTS_W void GaussianBlur(InputArray src, OutputArray dst, Size ksize, double sigmaX, double sigmaY = 0,
                               int borderType = BORDER_DEFAULT, int hint = extbinomial::HINT_DEFAULT,
                               double tolerance = -1);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
