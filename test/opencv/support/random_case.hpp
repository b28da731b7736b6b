#pragma once

#include <memory>

#include "support/blurs.hpp"
#include "support/guarded_image.hpp"

namespace support {

/// A blur and an image for it, all drawn from one seed.
class RandomCase {
public:
    explicit RandomCase(std::uint64_t seed);

    const Blur& blur() const { return blur_; }
    /// Lies against an unreadable page, with gaps between its rows, at an address that no vector is aligned
    /// to.
    const cv::Mat& parent() const { return memory_->mat(); }
    /// The part of the parent to blur; often all of it.
    cv::Rect area() const { return area_; }
    cv::Mat src() const { return parent()(area_); }

    /// From `low` to `high`, both included.
    int draw(int low, int high) { return random_.uniform(low, high + 1); }
    bool oneIn(int count) { return draw(1, count) == 1; }
    cv::Rect drawArea(cv::Size size);
    double drawSigma();

private:
    int drawLength(int channels);
    Blur drawBlur();
    cv::Mat drawContent(cv::Size size, int type);

    cv::RNG random_;
    Blur blur_;
    std::unique_ptr<GuardedImage> memory_;
    cv::Rect area_;
};

}  // namespace support
