#pragma once

#include "core/run/filter.hpp"
#include "opencv2/extbinomial/filter.hpp"

namespace cv::extbinomial::detail {

Ptr<RowStream> startStream(const extb::Filter& filter, Size wholeSize, int type);

}  // namespace cv::extbinomial::detail
