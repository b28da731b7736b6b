#ifndef OPENCV_EXTBINOMIAL_SHARPEN_HPP
#define OPENCV_EXTBINOMIAL_SHARPEN_HPP

#include "opencv2/extbinomial/constants.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief Smooths faint detail and sharpens strong detail, in one pass.

With `c = blurred - src`, the result is
`src + blurAmount * c - sharpenAmount * sign(c) * max(|c| - threshold, 0)`, saturated.
With blurAmount 0 it is an unsharp mask.

@param src the image.
@param dst the result, of the same size and type.
@param sigma the blur's standard deviation: above 0 and at most 10000.
@param blurAmount 0 for no smoothing, 1 for the whole blur.
@param sharpenAmount how much of the contrast past the threshold is added.
@param threshold in the image's own levels; not negative.
@param degree as for ExtBinomialFilter::create.
@param borderType as for GaussianBlur.
@param tolerance of the blur, as for ExtBinomialFilter::createGaussian. A chain takes none.
*/
CV_EXPORTS_W void blurSharpen(InputArray src, OutputArray dst, double sigma, double blurAmount,
                              double sharpenAmount, double threshold = 0,
                              int degree = extbinomial::DEGREE_AUTO, int borderType = BORDER_DEFAULT,
                              double tolerance = -1);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
