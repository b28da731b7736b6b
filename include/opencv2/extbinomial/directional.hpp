#ifndef OPENCV_EXTBINOMIAL_DIRECTIONAL_HPP
#define OPENCV_EXTBINOMIAL_DIRECTIONAL_HPP

#include "opencv2/extbinomial/constants.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief Blurs with an elliptical Gaussian at any angle.

With both sigmas at 1.5 or more, the result is within 1 level of the rounded convolution with the sampled
Gaussian (CV_8U), or 1/255 of the range. Below that the kernel's centre and covariance are right to 1%.

An ellipse is refused if it would read more than 4e8 samples of the border, and more than 256 times the
image's. That takes a long, thin image or very many channels.

@param src the image.
@param dst the result, of the same size and type.
@param sigmaAlong the standard deviation in the direction of the angle: 0.5 to 10000.
@param sigmaAcross the same at right angles to it. Either may be the larger.
@param angle in degrees from +x towards +y, as in cv::ellipse.
@param borderType as for GaussianBlur. It is applied once, to the source.
@sa GaussianBlur
*/
CV_EXPORTS_W void directionalBlur(InputArray src, OutputArray dst, double sigmaAlong, double sigmaAcross,
                                  double angle, int borderType = BORDER_DEFAULT);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
