#ifndef OPENCV_EXTBINOMIAL_EDGES_HPP
#define OPENCV_EXTBINOMIAL_EDGES_HPP

#include "opencv2/extbinomial/constants.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief The gradient of the blurred image, in levels per pixel: a ramp of slope 1 gives 1.

It is half the difference of the blurred pixels on either side. At every depth the blur is that of floats, cut
at 4 sigma, and is not rounded to the depth.

@param src the image.
@param dx the slope across: CV_32F with the channels of src.
@param dy the slope down, likewise.
@param sigma the blur's standard deviation: above 0 and at most 10000.
@param degree as for ExtBinomialFilter::create.
@param borderType as for GaussianBlur.
@param tolerance of the blur, as for ExtBinomialFilter::createGaussian. A chain takes none.
*/
CV_EXPORTS_W void gradient(InputArray src, OutputArray dx, OutputArray dy, double sigma,
                           int degree = extbinomial::DEGREE_AUTO, int borderType = BORDER_DEFAULT,
                           double tolerance = -1);

/** @brief The length of the gradient, as the root mean square over the channels.

So it also finds an edge between colours of equal brightness.

@param src the image.
@param dst the result, CV_32FC1.
@param sigma as for gradient.
@param degree as for gradient.
@param borderType as for gradient.
@param tolerance as for gradient.
*/
CV_EXPORTS_W void edgeMagnitude(InputArray src, OutputArray dst, double sigma,
                                int degree = extbinomial::DEGREE_AUTO, int borderType = BORDER_DEFAULT,
                                double tolerance = -1);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
