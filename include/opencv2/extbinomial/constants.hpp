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

//! How exact GaussianBlur is.
enum {
    HINT_DEFAULT = 0,   //!< 8U: within 1 level; 16U, 16S, 32F: 1e-4 of the range; 64F: rounding only
    HINT_ACCURATE = 1,  //!< rounding only, in double precision
    HINT_APPROX = 2,    //!< 1/255 of the range, at any depth
    //! 8U and 16U: the bytes that cv::GaussianBlur gives a whole image, in a time that grows with sigma.
    //! Other depths: as exact as it is.
    HINT_BITEXACT = 8
};

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
