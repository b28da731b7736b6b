#ifndef OPENCV_EXTBINOMIAL_DERIVATIVE_HPP
#define OPENCV_EXTBINOMIAL_DERIVATIVE_HPP

#include "opencv2/extbinomial/constants.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief A derivative of the blurred image, as scipy.ndimage.gaussian_filter gives it.

The kernels are the sampled derivatives of the Gaussian, cut at `int(4 sigma + 0.5)`. A rising ramp has a
positive first derivative. The error is at most 1e-5 of the largest response that the range of the values
allows; for CV_64F it is 1e-12.

@param src the image.
@param dst the result, with the channels of src: CV_64F for CV_64F, and else CV_32F.
@param dx the order across, 0 to 4.
@param dy the order down, 0 to 4.
@param sigmaX the standard deviation across: above 0 and at most 10000.
@param sigmaY the standard deviation down; 0 or less means sigmaX.
@param borderType as for GaussianBlur, but BORDER_RENORMALIZE only where both orders are 0.
@param tolerance as for ExtBinomialFilter::createGaussian, but a share of that response, of at most 2e-3.

@sa gradient
*/
CV_EXPORTS_W void GaussianDerivative(InputArray src, OutputArray dst, int dx, int dy, double sigmaX,
                                     double sigmaY = 0, int borderType = BORDER_DEFAULT,
                                     double tolerance = -1);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
