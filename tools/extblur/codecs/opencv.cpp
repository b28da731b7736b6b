// OpenCV's codecs: for Sun rasters, which OpenImageIO lacks; for DICOM and some BMPs, which it misreads; and
// for the plainest formats to write.
#include <opencv2/imgcodecs.hpp>

#include "extblur/codecs/codecs.hpp"

namespace extblur {
namespace {

/// In the order R, G, B. Empty if it cannot be read.
cv::Mat decodedByOpenCv(const Path& path, int flags) {
    try {
        return withRedAndBlueSwapped(cv::imread(path.string(), flags));
    } catch (const cv::Exception& error) {
        if (error.code == cv::Error::StsNoMem) throw;
        return {};
    }
}

Document readSunRaster(const Path& path) {
    // Asked for anything but colour, it turns a raster without a palette black.
    const cv::Mat image = decodedByOpenCv(path, cv::IMREAD_COLOR);
    if (image.empty()) throw std::runtime_error("the file is damaged, or has more than 2^30 pixels");
    const cv::Mat grey = someBands(image, 0, 1);
    const bool isGrey = cv::norm(image, joined({grey, grey, grey}), cv::NORM_INF) == 0;
    return {{pictureOf(isGrey ? grey : image)}};
}

Document readDicom(const Path& path) {
    const cv::Mat image = decodedByOpenCv(path, cv::IMREAD_UNCHANGED);
    if (image.empty()) {
        throw std::runtime_error("it is DICOM that OpenCV cannot read: damaged, or of several frames");
    }
    // It leaves colour in the file's order.
    return {{pictureOf(withRedAndBlueSwapped(image))}};
}

/// OpenImageIO knows the resolution and scales 5 bits rightly, but fails on runs and heeds no masks of 32
/// bits.
Document readBmp(const Path& path) {
    const cv::Mat image = decodedByOpenCv(path, cv::IMREAD_UNCHANGED);
    Document document;
    try {
        document = readWithOiio(path).value();
    } catch (const std::runtime_error&) {
        if (image.empty()) throw;
        return {{pictureOf(image)}};
    }
    Picture& page = document.pages.front();
    if (image.channels() == 4) page = pictureOf(image, 3, page.traits);
    // The fourth byte may be a spare one.
    for (const int level : {0, 255}) {
        if (!page.alpha.empty() && cv::countNonZero(page.alpha != level) == 0) page.alpha.release();
    }
    return document;
}

}  // namespace

std::optional<Document> readWithOpenCv(const Path& path) {
    constexpr std::size_t kDicomPreamble = 128;
    if (beginsWith(path, "\x59\xA6\x6A\x95")) return readSunRaster(path);
    if (beginsWith(path, "DICM", kDicomPreamble)) return readDicom(path);
    if (beginsWith(path, "BM")) return readBmp(path);
    return std::nullopt;
}

void writeWithOpenCv(const Path& path, const std::string& extension, const Document& document) {
    cv::Mat image = withRedAndBlueSwapped(document.pages.front().bands);
    if (extension == ".pbm") image = image > 127;  // OpenCV takes all but 0 for white
    std::vector<uchar> bytes;
    if (!cv::imencode(extension, image, bytes)) throw std::runtime_error("OpenCV cannot store this picture");
    setContents(path, bytes.data(), bytes.size());
}

}  // namespace extblur
