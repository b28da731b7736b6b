#include "opencv2/extbinomial/backend.hpp"

#include "opencv/errors.hpp"
#include "opencv/machine.hpp"

namespace cv::extbinomial {

using namespace detail;

std::vector<String> getAvailableBackends() {
    return backendSelector().available();
}

String getBackend() {
    return withOpenCvErrors([] { return openCvMachine().backend.name; });
}

void setBackend(const String& name) {
    withOpenCvErrors([&] { backendSelector().select(name); });
}

}  // namespace cv::extbinomial
