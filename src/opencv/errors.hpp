#pragma once

#include <new>
#include <opencv2/core.hpp>

#include "core/base/errors.hpp"

namespace cv::extbinomial::detail {

/// Through cv::error, so that a program's error callback sees it.
[[noreturn]] void throwAsOpenCv(const extb::Error& refusal);

/// Every public function runs in this: it turns the core's refusals and a lack of memory into cv::Exception.
template <class Action>
auto withOpenCvErrors(const Action& action) {
    try {
        return action();
    } catch (const extb::Error& refusal) {
        throwAsOpenCv(refusal);
    } catch (const std::bad_alloc&) {
        CV_Error(Error::StsNoMem, "not enough memory for the blur's buffers");
    }
}

}  // namespace cv::extbinomial::detail
