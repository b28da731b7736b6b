#ifndef OPENCV_EXTBINOMIAL_VOLUMES_HPP
#define OPENCV_EXTBINOMIAL_VOLUMES_HPP

#include <vector>

#include "opencv2/extbinomial/constants.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief Blurs an array of any number of dimensions.

Kernels are cut as GaussianBlur cuts them. The result is rounded once, and the promises of GaussianBlur hold
for all dimensions together.

@param src the array. Each channel is blurred alone.
@param dst the result, of the same size and type.
@param sigmas the standard deviation for each dimension, outermost first: at most 10000, and 0 to leave it
alone.
@param borderType as for GaussianBlur.
@param tolerance as for ExtBinomialFilter::createGaussian.

@sa GaussianBlur
*/
CV_EXPORTS_W void GaussianBlurND(InputArray src, OutputArray dst, const std::vector<double>& sigmas,
                                 int borderType = BORDER_DEFAULT, double tolerance = -1);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
