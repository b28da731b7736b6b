#ifndef OPENCV_EXTBINOMIAL_ANALYSIS_HPP
#define OPENCV_EXTBINOMIAL_ANALYSIS_HPP

#include "opencv2/extbinomial/filter.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief The weights w(degree, step): the coefficients of `(1 + z + ... + z^(step - 1))^degree`.

@return a CV_64F column whose sum is step^degree. Its whole numbers are exact while that sum is below 2^53.
*/
CV_EXPORTS_W Mat getWeights(int degree, int step);

/** @brief The standard deviation of w(degree, step): `sqrt(degree * (step^2 - 1) / 12)`. */
CV_EXPORTS_W double sigmaFromStep(double step, int degree);

/** @brief The real step that has this standard deviation: `sqrt(12 * sigma^2 / degree + 1)`. */
CV_EXPORTS_W double stepFromSigma(double sigma, int degree);

/** @brief The kernels that a filter applies, as CV_64F columns of sum 1 for cv::sepFilter2D.

For DEGREE_AUTO they are OpenCV's Gaussian kernels, which the filter follows within its promised error.

@param filter the filter.
@param kernelX the kernel across.
@param kernelY the kernel down.
@param depth the images' depth, which decides where DEGREE_AUTO cuts its kernel.
*/
CV_EXPORTS_W void getKernels(const Ptr<ExtBinomialFilter>& filter, OutputArray kernelX, OutputArray kernelY,
                             int depth = CV_32F);

/** @brief Says what a filter does with an image of this size and type, for people to read.

It gives the back end, the type of the numbers between the stages, the passes, each axis' form and sizes,
and the bound on the error. The text may change between releases.

@param filter the filter.
@param size the image's size; for a submatrix, its parent's.
@param type the image's type, such as CV_8UC3.
*/
CV_EXPORTS_W String describePlan(const Ptr<ExtBinomialFilter>& filter, Size size, int type);

/** @brief The share of its contrast that a pattern keeps under a symmetric kernel. Negative means inverted.

@param kernel a row or column of weights; their sum need not be 1.
@param frequency in cycles per pixel: one over the pattern's period.
*/
CV_EXPORTS_W double frequencyResponse(InputArray kernel, double frequency);

/** @brief The degree at which the worst side lobe is one level of this many bits: 3.63 for 8. Round it up. */
CV_EXPORTS_W double degreeForBitDepth(int bits);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
