#ifndef OPENCV_EXTBINOMIAL_BACKEND_HPP
#define OPENCV_EXTBINOMIAL_BACKEND_HPP

#include <vector>

#include "opencv2/core.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief Those of "scalar", "sse4.1", "avx2", "avx512" and "neon" that this CPU runs, slowest first. */
CV_EXPORTS_W std::vector<String> getAvailableBackends();

/** @brief The back end in use.

That is "scalar" after cv::setUseOptimized(false); else the one given to setBackend; else the one that the
environment variable EXTBINOMIAL_BACKEND names; else the fastest.
*/
CV_EXPORTS_W String getBackend();

/** @brief Selects a back end for all threads.

@param name one of getAvailableBackends().
*/
CV_EXPORTS_W void setBackend(const String& name);

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
