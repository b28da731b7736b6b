#pragma once

#include "core/run/settings.hpp"
#include "opencv2/extbinomial/filter.hpp"

namespace cv::extbinomial::detail {

/// Also for a filter of a program's own class, whose getters are asked.
extb::Settings settingsOf(const ExtBinomialFilter& filter);

}  // namespace cv::extbinomial::detail
