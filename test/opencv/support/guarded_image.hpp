#pragma once

#include <opencv2/core.hpp>

namespace support {

/// An image in memory of its own, between two pages that fault when touched. Only touched pages take up
/// memory. On Windows there are no such pages.
class GuardedImage {
public:
    enum class Against { Start, End };

    /// `gap` bytes lie between rows; the image is `slack` bytes away from the page that it is against.
    GuardedImage(cv::Size size, int type, Against side, size_t gap = 0, size_t slack = 0);
    ~GuardedImage();
    GuardedImage(const GuardedImage&) = delete;
    GuardedImage& operator=(const GuardedImage&) = delete;

    const cv::Mat& mat() const { return mat_; }

private:
    uchar* memory_;
    size_t size_;
    cv::Mat mat_;
};

}  // namespace support
