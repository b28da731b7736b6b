#include "support/guarded_image.hpp"

#ifndef _WIN32
#include <sys/mman.h>
#endif

namespace support {

GuardedImage::GuardedImage(cv::Size size, int type, Against side, size_t gap, size_t slack) {
    constexpr size_t kGuard = 65536;  // a whole number of pages everywhere
    const size_t step = size.width * static_cast<size_t>(CV_ELEM_SIZE(type)) + gap;
    const size_t used = step * size.height - gap;
    const size_t usable = cv::alignSize(used + slack, kGuard);
    size_ = usable + 2 * kGuard;
#ifdef _WIN32
    memory_ = new uchar[size_]();
#else
    void* memory = mmap(nullptr, size_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CV_Assert(memory != MAP_FAILED);
    memory_ = static_cast<uchar*>(memory);
    CV_Assert(mprotect(memory_ + kGuard, usable, PROT_READ | PROT_WRITE) == 0);
#endif
    mat_ = cv::Mat(size, type, memory_ + kGuard + (side == Against::Start ? slack : usable - used - slack),
                   step);
}

GuardedImage::~GuardedImage() {
#ifdef _WIN32
    delete[] memory_;
#else
    munmap(memory_, size_);
#endif
}

}  // namespace support
