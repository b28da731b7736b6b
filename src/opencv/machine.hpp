// OpenCV's threads, and its say in the back end.
#pragma once

#include "core/backends/selector.hpp"
#include "core/run/executor.hpp"

namespace cv::extbinomial::detail {

extb::BackendSelector& backendSelector();

/// Refuses if the environment names a back end that this CPU does not run.
extb::Machine openCvMachine();

}  // namespace cv::extbinomial::detail
