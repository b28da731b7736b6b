#include "extblur/transparency.hpp"

#include "common/levels.hpp"

namespace extblur {
namespace {

cv::Mat repeated(const cv::Mat& plane, int bands) {
    return joined(std::vector(static_cast<std::size_t>(bands), plane));
}

/// The inverse of weightedByAlpha, for a picture like `model`.
Picture unweighted(const cv::Mat& image, const Picture& model) {
    const int count = image.channels() - 1;
    const cv::Mat alpha = someBands(image, count, 1);
    cv::Mat bands = someBands(image, 0, count);
    if (!model.traits.isPremultiplied) bands = bands / repeated(cv::max(alpha, 1e-20), count);
    return {fromReal(bands, model.bands.depth()), fromReal(alpha, model.bands.depth()), model.traits};
}

}  // namespace

cv::Mat toReal(const cv::Mat& image) {
    return tools::toDepth(image, image.depth() == CV_64F ? CV_64F : CV_32F);
}

cv::Mat fromReal(const cv::Mat& image, int depth) {
    cv::Mat result;
    const double range = tools::whiteOf(depth) - tools::blackOf(depth);
    image.convertTo(result, depth, range, tools::blackOf(depth));
    return result;
}

cv::Mat weightedByAlpha(const Picture& picture) {
    const cv::Mat alpha = toReal(picture.alpha);
    const cv::Mat bands = toReal(picture.bands);
    if (picture.traits.isPremultiplied) return joined({bands, alpha});
    return joined({bands.mul(repeated(alpha, bands.channels())), alpha});
}

Picture withPremultiplied(const Picture& picture, bool isPremultiplied) {
    if (picture.alpha.empty() || picture.traits.isPremultiplied == isPremultiplied) return picture;
    Picture model = picture;
    model.traits.isPremultiplied = isPremultiplied;
    return unweighted(weightedByAlpha(picture), model);
}

Picture blurred(const Picture& picture, const Filter& blur) {
    if (picture.alpha.empty()) return {blur(picture.bands), {}, picture.traits};
    return unweighted(blur(weightedByAlpha(picture)), picture);
}

Picture flattened(const Picture& picture) {
    if (picture.alpha.empty()) return picture;
    const int count = picture.bands.channels();
    cv::Mat bands = someBands(weightedByAlpha(picture), 0, count);
    // White paper is no ink.
    if (picture.traits.model != Model::Cmyk) bands += repeated(1 - toReal(picture.alpha), count);
    Picture result{fromReal(bands, picture.bands.depth()), {}, picture.traits};
    result.traits.isPremultiplied = false;
    return result;
}

}  // namespace extblur
