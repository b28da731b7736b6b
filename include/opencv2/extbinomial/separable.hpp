#ifndef OPENCV_EXTBINOMIAL_SEPARABLE_HPP
#define OPENCV_EXTBINOMIAL_SEPARABLE_HPP

#include "opencv2/extbinomial/constants.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief Filters an image as cv::sepFilter2D does, at a cost that does not grow with a smooth kernel's
length.

A kernel that is smooth from end to end, such as a Gaussian, a box, or a Hann or Savitzky-Golay window, runs
as block moments. Any other is summed tap by tap. The error is that of GaussianBlur, times the kernels' summed
magnitudes. Whole-number taps on integers give exact sums.

@param src the image.
@param dst the result, with the size and the channels of src. It may be src itself.
@param ddepth the depth of dst: CV_8U, CV_16U, CV_16S, CV_32F or CV_64F, or -1 for that of src.
@param kernelX the taps along each row: one row or column of up to 100001 finite numbers, of any depth.
@param kernelY the taps down each column, likewise.
@param anchor the taps that weigh a pixel's own position; -1 means the kernel's size / 2.
@param delta is added to each result before that is rounded.
@param borderType as for GaussianBlur. BORDER_RENORMALIZE needs kernels without negative taps, whose tap at
the anchor is over a thousandth of their heaviest.
@param tolerance as for ExtBinomialFilter::createGaussian, but a share of the range times those magnitudes.

@sa GaussianBlur
*/
CV_EXPORTS_W void sepFilter2D(InputArray src, OutputArray dst, int ddepth, InputArray kernelX,
                              InputArray kernelY, Point anchor = Point(-1, -1), double delta = 0,
                              int borderType = BORDER_DEFAULT, double tolerance = -1);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
