// OpenCV's codecs: for Sun rasters, which OpenImageIO lacks; for DICOM and some BMPs, which it misreads; and
// for the plainest formats to write.
#include <opencv2/imgcodecs.hpp>

#include "extblur/codecs/codecs.hpp"

namespace extblur {
namespace {

/// In the order R, G, B. Empty if it cannot be read.
template <class Decode>
cv::Mat decodedByOpenCv(const Decode& decode) {
    try {
        return withRedAndBlueSwapped(decode());
    } catch (const cv::Exception& error) {
        if (error.code == cv::Error::StsNoMem) throw;
        return {};
    }
}

cv::Mat readUnchanged(const Path& path) {
    return decodedByOpenCv([&] { return cv::imread(path.string(), cv::IMREAD_UNCHANGED); });
}

}  // namespace

Document readSunRaster(const Path& path) {
    constexpr std::size_t kTypeAt = 20;
    enum { kStandard = 1, kRuns = 2, kRedFirst = 3 };
    const std::string header = startOf(path, 32);
    const std::uint64_t bits = bigEndianAt(header, 12, 4);
    const std::uint64_t type = bigEndianAt(header, kTypeAt, 4);
    SizeLimit().add(bigEndianAt(header, 4, 4), bigEndianAt(header, 8, 4), 3);
    if (type == kRuns) {
        throw std::runtime_error("it is a run-length encoded Sun raster, which OpenCV cannot read");
    }
    if (bits == 4) throw std::runtime_error("it is a Sun raster of 4 bits, which OpenCV cannot read");

    // OpenCV refuses the type that has red first, and differs in nothing else.
    std::vector<uchar> bytes = contentsOf(path);
    if (type == kRedFirst) bytes[kTypeAt + 3] = kStandard;
    // Asked for anything but colour, it turns a raster without a palette black.
    cv::Mat image = decodedByOpenCv([&] { return cv::imdecode(bytes, cv::IMREAD_COLOR); });
    if (image.empty()) throw std::runtime_error("the file is damaged");
    if (type == kRedFirst && bits > 8) image = withRedAndBlueSwapped(image);
    if (bits == 1 && bigEndianAt(header, 28, 4) == 0) image = ~image;  // without a palette, 1 is black
    const cv::Mat grey = someBands(image, 0, 1);
    const bool isGrey = cv::norm(image, joined({grey, grey, grey}), cv::NORM_INF) == 0;
    return {{pictureOf(isGrey ? grey : image)}};
}

Document readDicom(const Path& path) {
    const cv::Mat image = readUnchanged(path);
    if (image.empty()) {
        throw std::runtime_error("it is DICOM that OpenCV cannot read: damaged, or of several frames");
    }
    // It leaves colour in the file's order.
    return {{pictureOf(withRedAndBlueSwapped(image))}};
}

/// OpenImageIO knows the resolution and scales 5 bits rightly, but fails on runs and heeds no masks of 32
/// bits.
Document readBmp(const Path& path) {
    const cv::Mat image = readUnchanged(path);
    Document document;
    try {
        document = readWithOiio(path, "bmp");
    } catch (const std::runtime_error&) {
        if (image.empty()) throw;
        return {{pictureOf(image)}};
    }
    Picture& page = document.pages.front();
    if (image.channels() == 4) page = pictureOf(image, 3, page.traits);
    // The fourth byte may be a spare one.
    for (const int level : {0, 255}) dropAlphaThatIsAll(level, document);
    return document;
}

void writeWithOpenCv(const Path& path, const std::string& extension, const Document& document) {
    cv::Mat image = withRedAndBlueSwapped(document.pages.front().bands);
    if (extension == ".pbm") image = image > 127;  // OpenCV takes all but 0 for white
    std::vector<uchar> bytes;
    if (!cv::imencode(extension, image, bytes)) throw std::runtime_error("OpenCV cannot store this picture");
    setContents(path, bytes.data(), bytes.size());
}

}  // namespace extblur
