#ifndef OPENCV_EXTBINOMIAL_CONSTANTS_HPP
#define OPENCV_EXTBINOMIAL_CONSTANTS_HPP

#include "opencv2/core.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

enum {
    DEGREE_AUTO = 0  //!< the engine of GaussianBlur, in place of a chain of degree 1 to 8
};

enum {
    //! Leaves pixels outside the image out, and divides by the weight that remains.
    //! It stands beside cv::BorderTypes and combines with cv::BORDER_ISOLATED.
    BORDER_RENORMALIZE = 8
};

//! How exact GaussianBlur is. The first three have the numbers of cv::AlgorithmHint.
enum {
    HINT_DEFAULT = 0,  //!< integers: within 1 level; 32F: 1e-6 of the range; 64F: rounding only
    //! 8U and 16U: the bytes that cv::GaussianBlur gives a whole image, in a time that grows with sigma.
    //! Other depths: as exact as it is. This is cv::ALGO_HINT_ACCURATE.
    HINT_BITEXACT = 1,
    HINT_APPROX = 2,   //!< a tolerance of 1e-4 for 16U, 16S and 32F; this is cv::ALGO_HINT_APPROX
    HINT_ACCURATE = 3  //!< a tolerance of 0: rounding only, in double precision
};

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
