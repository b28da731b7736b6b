// Settings in cv::FileStorage. The format is described in docs/reference.md.
#pragma once

#include <opencv2/core.hpp>

#include "core/run/settings.hpp"

namespace cv::extbinomial::detail {

constexpr const char* kFilterName = "ExtBinomialFilter";

void writeSettings(FileStorage& storage, const extb::Settings& settings);
extb::Settings readSettings(const FileNode& node);

}  // namespace cv::extbinomial::detail
