#include "extblur/picture.hpp"

#include <cfloat>
#include <utility>

namespace extblur {

double SampleType::least() const {
    return kind == Kind::Unsigned ? 0 : kind == Kind::Signed ? -most() - 1 : -most();
}

double SampleType::most() const {
    if (kind == Kind::Real) return bits == 16 ? 65504 : bits == 32 ? FLT_MAX : DBL_MAX;
    return std::ldexp(1, kind == Kind::Signed ? bits - 1 : bits) - 1;
}

int SampleType::depth() const {
    if (kind == Kind::Real) return bits == 64 ? CV_64F : CV_32F;
    if (kind == Kind::Signed) return bits == 16 ? CV_16S : CV_64F;
    return bits <= 8 ? CV_8U : bits <= 16 ? CV_16U : CV_64F;
}

SampleType Picture::storedType() const {
    using Kind = SampleType::Kind;
    const int depth = bands.depth();
    return traits.stored.value_or(SampleType{depth >= CV_32F   ? Kind::Real
                                             : depth == CV_16S ? Kind::Signed
                                                               : Kind::Unsigned,
                                             8 * static_cast<int>(bands.elemSize1())});
}

void addOnce(std::vector<std::string>& list, const std::string& entry) {
    if (std::count(list.begin(), list.end(), entry) == 0) list.push_back(entry);
}

void Document::noteChange(const std::string& change) {
    addOnce(changes, change);
}

void Document::leaveBehind(const std::string& what) {
    addOnce(leftBehind, what);
}

cv::Mat someBands(const cv::Mat& image, int first, int count) {
    if (count == 0) return {};
    if (count == image.channels()) return image;
    cv::Mat part(image.size(), CV_MAKETYPE(image.depth(), count));
    std::vector<int> fromTo;
    for (int i = 0; i < count; ++i) fromTo.insert(fromTo.end(), {first + i, i});
    cv::mixChannels(image, part, fromTo);
    return part;
}

cv::Mat joined(const std::vector<cv::Mat>& images) {
    std::vector<cv::Mat> parts;
    std::copy_if(images.begin(), images.end(), std::back_inserter(parts),
                 [](const cv::Mat& part) { return !part.empty(); });
    if (parts.size() == 1) return parts.front();
    cv::Mat image;
    cv::merge(parts, image);
    return image;
}

cv::Mat withRedAndBlueSwapped(const cv::Mat& image) {
    if (image.channels() < 3) return image;
    cv::Mat swapped = image.clone();
    cv::mixChannels(image, swapped, std::vector{0, 2, 2, 0});
    return swapped;
}

Picture pictureOf(const cv::Mat& image, int alphaAt, Traits traits) {
    if (alphaAt < 0 || image.channels() == 1) {
        traits.isPremultiplied = false;
        return {image, {}, std::move(traits)};
    }
    const int after = traits.bandsAfterAlpha = image.channels() - 1 - alphaAt;
    return {joined({someBands(image, 0, alphaAt), someBands(image, alphaAt + 1, after)}),
            someBands(image, alphaAt, 1), std::move(traits)};
}

Picture pictureOf(const cv::Mat& image) {
    const int bands = image.channels();
    return pictureOf(image, bands % 2 == 0 ? bands - 1 : -1, {bands < 3 ? Model::Grey : Model::Rgb});
}

cv::Mat interleaved(const Picture& picture) {
    const int after = picture.alpha.empty() ? 0 : picture.traits.bandsAfterAlpha;
    const int before = picture.bands.channels() - after;
    return joined(
        {someBands(picture.bands, 0, before), picture.alpha, someBands(picture.bands, before, after)});
}

void turnUpright(Picture& picture) {
    const int orientation = std::exchange(picture.traits.orientation, 1);
    if (orientation < 2 || orientation > 8) return;
    for (cv::Mat* image :
         {&picture.bands, &picture.alpha, &picture.traits.map.mask, &picture.traits.map.hasData}) {
        if (image->empty()) continue;
        if (orientation > 4) {
            std::vector<cv::Mat> planes;  // cv::transpose takes only some sizes of pixel
            cv::split(*image, planes);
            for (cv::Mat& plane : planes) plane = plane.t();
            *image = joined(planes);
        }
        // After that, 2 and 6 are mirrored across, 4 and 8 down, and 3 and 7 both ways.
        if (orientation % 4 != 1) {
            const cv::Mat lying = std::exchange(*image, {});  // another picture may share these pixels
            cv::flip(lying, *image, orientation % 4 == 2 ? 1 : orientation % 4 == 0 ? 0 : -1);
        }
    }
    if (orientation <= 4) return;
    picture.traits.isDescriptionStale = true;
    if (auto& resolution = picture.traits.resolution) std::swap(resolution->x, resolution->y);
}

}  // namespace extblur
