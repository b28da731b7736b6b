#ifndef OPENCV_EXTBINOMIAL_RIVALS_HPP
#define OPENCV_EXTBINOMIAL_RIVALS_HPP

#include "opencv2/extbinomial/constants.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief Approximates a Gaussian blur by shrinking with a box, blurring and enlarging bilinearly.

It is here for comparison: GaussianBlur is faster and more exact.

@param src the image.
@param dst the result, of the same size and type.
@param sigma the standard deviation: above 0 and at most 10000.
@param borderType as for GaussianBlur.
*/
CV_EXPORTS_W void downsampledBlur(InputArray src, OutputArray dst, double sigma,
                                  int borderType = BORDER_DEFAULT);

/** @brief Approximates a Gaussian blur by the recursive filter of Young and van Vliet (1995).

It is here for comparison: GaussianBlur is faster and more exact. A NaN spreads over the whole result.

@param src the image.
@param dst the result, of the same size and type.
@param sigma the standard deviation: above 0 and at most 10000.
@param borderType as for GaussianBlur.
*/
CV_EXPORTS_W void recursiveBlur(InputArray src, OutputArray dst, double sigma,
                                int borderType = BORDER_DEFAULT);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
