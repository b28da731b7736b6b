#include "extblur/picture.hpp"

#include "common/levels.hpp"

namespace extblur {
namespace {

using tools::toDepth;

cv::Mat toReal(const cv::Mat& image) {
    return toDepth(image, image.depth() == CV_64F ? CV_64F : CV_32F);
}

std::vector<cv::Mat> planesOf(const cv::Mat& image) {
    std::vector<cv::Mat> planes;
    cv::split(image, planes);
    return planes;
}

cv::Mat merged(const std::vector<cv::Mat>& planes) {
    cv::Mat image;
    cv::merge(planes, image);
    return image;
}

}  // namespace

cv::Mat premultiplied(const Picture& picture) {
    const cv::Mat alpha = toReal(picture.alpha);
    std::vector<cv::Mat> planes = planesOf(toReal(picture.colour));
    for (cv::Mat& plane : planes) plane = plane.mul(alpha);
    planes.push_back(alpha);
    return merged(planes);
}

Picture splitAlpha(const cv::Mat& image) {
    std::vector<cv::Mat> planes = planesOf(image);
    const cv::Mat alpha = planes.back();
    planes.pop_back();
    return {merged(planes), alpha};
}

Picture fromPremultiplied(const cv::Mat& image, int depth) {
    const Picture real = splitAlpha(toReal(image));
    const cv::Mat divisor = cv::max(real.alpha, 1e-20);
    cv::Mat colour =
        real.colour / merged(std::vector(static_cast<std::size_t>(real.colour.channels()), divisor));
    // Rounding can put a colour just past white, which must not darken the rest.
    if (depth < CV_32F) colour = cv::min(colour.reshape(1), 1);
    return {toDepth(colour.reshape(real.colour.channels()), depth), toDepth(real.alpha, depth)};
}

Picture blurred(const Picture& picture, const Filter& blur) {
    if (picture.alpha.empty()) return {blur(picture.colour), {}};
    return fromPremultiplied(blur(premultiplied(picture)), picture.colour.depth());
}

cv::Mat flattened(const Picture& picture) {
    if (picture.alpha.empty()) return picture.colour;
    std::vector<cv::Mat> planes = planesOf(premultiplied(picture));
    const cv::Mat behind = 1 - planes.back();
    planes.pop_back();
    for (cv::Mat& plane : planes) plane += behind;
    return toDepth(merged(planes), picture.colour.depth());
}

}  // namespace extblur
