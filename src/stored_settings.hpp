// Settings in cv::FileStorage. The format is described in docs/reference.md.
#pragma once

#include "settings.hpp"

namespace cv::extbinomial::detail {

constexpr const char* kFilterName = "ExtBinomialFilter";

void writeSettings(FileStorage& storage, const Settings& settings);
Settings readSettings(const FileNode& node);

}  // namespace cv::extbinomial::detail
