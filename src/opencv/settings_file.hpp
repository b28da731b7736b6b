#pragma once

#include "core/run/settings.hpp"

namespace cv::extbinomial::detail {

/// The settings in a file that OpenCV wrote, and that an editor may have saved again since.
extb::Settings loadSettings(const std::string& path);

}  // namespace cv::extbinomial::detail
