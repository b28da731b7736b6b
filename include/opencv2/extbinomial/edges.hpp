#ifndef OPENCV_EXTBINOMIAL_EDGES_HPP
#define OPENCV_EXTBINOMIAL_EDGES_HPP

#include "opencv2/extbinomial/constants.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief The gradient of the image blurred by a chain, in levels per pixel: a ramp of slope 1 gives 1.

@param src the image.
@param dx the slope across: CV_32F with the channels of src.
@param dy the slope down, likewise.
@param sigma the blur's standard deviation: above 0 and at most 10000.
@param degree the chain's degree, 1 to 8; DEGREE_AUTO means 3.
@param borderType as for GaussianBlur.
*/
CV_EXPORTS_W void gradient(InputArray src, OutputArray dx, OutputArray dy, double sigma, int degree = 3,
                           int borderType = BORDER_DEFAULT);

/** @brief The length of the gradient, as the root mean square over the channels.

So it also finds an edge between colours of equal brightness.

@param src the image.
@param dst the result, CV_32FC1.
@param sigma as for gradient.
@param degree as for gradient.
@param borderType as for gradient.
*/
CV_EXPORTS_W void edgeMagnitude(InputArray src, OutputArray dst, double sigma, int degree = 3,
                                int borderType = BORDER_DEFAULT);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
