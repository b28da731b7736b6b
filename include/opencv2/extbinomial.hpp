#ifndef OPENCV_EXTBINOMIAL_HPP
#define OPENCV_EXTBINOMIAL_HPP

/** @defgroup extbinomial Extended binomial filter

Gaussian blurs whose cost does not depend on sigma.

Every function takes images of depth CV_8U, CV_16U, CV_16S, CV_32F or CV_64F with any number of channels, and
works in place. A submatrix reads its parent's pixels unless the border has cv::BORDER_ISOLATED. Bad input
throws a cv::Exception that names the argument, and leaves the output as it was.
*/

#include "opencv2/extbinomial/analysis.hpp"
#include "opencv2/extbinomial/backend.hpp"
#include "opencv2/extbinomial/blur.hpp"
#include "opencv2/extbinomial/derivative.hpp"
#include "opencv2/extbinomial/directional.hpp"
#include "opencv2/extbinomial/edges.hpp"
#include "opencv2/extbinomial/filter.hpp"
#include "opencv2/extbinomial/masked.hpp"
#include "opencv2/extbinomial/rivals.hpp"
#include "opencv2/extbinomial/separable.hpp"
#include "opencv2/extbinomial/sharpen.hpp"
#include "opencv2/extbinomial/volumes.hpp"

#endif
