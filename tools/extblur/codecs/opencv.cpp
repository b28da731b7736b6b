// For Sun rasters, which OpenImageIO lacks, and the plainest formats to write.
#include <opencv2/imgcodecs.hpp>

#include "extblur/codecs/codecs.hpp"

namespace extblur {

std::optional<Document> readWithOpenCv(const Path& path) {
    if (!beginsWith(path, "\x59\xA6\x6A\x95")) return std::nullopt;
    const std::vector<uchar> bytes = contentsOf(path);
    // Asked for anything but colour, it turns a raster without a palette black.
    cv::Mat image = cv::imdecode(bytes, cv::IMREAD_COLOR);
    if (image.empty()) throw std::runtime_error("the file is damaged");
    const cv::Mat grey = someBands(image, 0, 1);
    const bool isGrey = cv::norm(image, joined({grey, grey, grey}), cv::NORM_INF) == 0;
    return Document{{pictureOf(isGrey ? grey : withRedAndBlueSwapped(image))}};
}

void writeWithOpenCv(const Path& path, const std::string& extension, const Document& document) {
    cv::Mat image = withRedAndBlueSwapped(document.pages.front().bands);
    if (extension == ".pbm") image = image > 127;  // OpenCV takes all but 0 for white
    std::vector<uchar> bytes;
    if (!cv::imencode(extension, image, bytes)) throw std::runtime_error("OpenCV cannot store this picture");
    setContents(path, bytes.data(), bytes.size());
}

}  // namespace extblur
