#ifndef OPENCV_EXTBINOMIAL_MASKED_HPP
#define OPENCV_EXTBINOMIAL_MASKED_HPP

#include "opencv2/extbinomial/constants.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief Blurs around holes: each result is the Gaussian mean of the valid samples within 4 sigma.

A sample is not valid if it lies outside src, is not finite, or has a mask of 0. Its value then shows in no
other result. The error is GaussianBlur's, as a share of the valid range, divided by the share of the
kernel's weight that is valid. For a filled sample it is also at most 0.1% of that range, plus rounding.

@param src the image. A submatrix does not read its parent.
@param mask CV_8UC1 of the size of src, or empty.
@param dst the result, of the size and type of src.
@param sigma the standard deviation: above 0 and at most 10000.
@param fill whether samples that are not valid get that mean too, where any valid one is in reach. Otherwise
they are copied.
@param tolerance as for ExtBinomialFilter::createGaussian. By default it is 1e-4 for CV_8U, and for 16 bits
that of floats.
@sa GaussianBlur, BORDER_RENORMALIZE
*/
CV_EXPORTS_W void maskedBlur(InputArray src, InputArray mask, OutputArray dst, double sigma,
                             bool fill = false, double tolerance = -1);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
