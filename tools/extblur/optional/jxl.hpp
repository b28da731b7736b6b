// What the reader and the writer of JPEG XL share. OpenImageIO has this format only from version 3 on.
#pragma once

#include <jxl/thread_parallel_runner_cxx.h>
#include <jxl/types.h>

#include "extblur/codecs/codecs.hpp"

namespace extblur {

inline JxlPixelFormat jxlLayoutOf(int type) {
    const int depth = CV_MAT_DEPTH(type);
    return {static_cast<std::uint32_t>(CV_MAT_CN(type)),
            depth == CV_8U    ? JXL_TYPE_UINT8
            : depth == CV_16U ? JXL_TYPE_UINT16
                              : JXL_TYPE_FLOAT,
            JXL_NATIVE_ENDIAN, 0};
}

inline JxlThreadParallelRunnerPtr jxlThreads() {
    return JxlThreadParallelRunnerMake(nullptr, cv::getNumThreads());
}

}  // namespace extblur
