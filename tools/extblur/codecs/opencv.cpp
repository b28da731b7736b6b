// OpenCV's readers: for Sun rasters, which OpenImageIO lacks, and for DICOM and some BMPs, which it misreads.
// Its Sun raster codec works only on files, and would miss a full disk if it wrote one itself.
#include <opencv2/imgcodecs.hpp>

#include "extblur/codecs/codecs.hpp"
#include "extblur/whole_write.hpp"

namespace extblur {
namespace {

/// In the order R, G, B. Empty if it cannot be read.
cv::Mat readWithOpenCv(const Path& path, cv::ImreadModes mode = cv::IMREAD_UNCHANGED) {
    try {
        return withRedAndBlueSwapped(cv::imread(path.string(), mode));
    } catch (const cv::Exception& error) {
        if (error.code == cv::Error::StsNoMem) throw;
        return {};
    }
}

enum SunRasterType { kStandard = 1, kRuns = 2, kRedFirst = 3 };

}  // namespace

Document readSunRaster(const Path& path) {
    constexpr std::size_t kTypeAt = 20;
    const std::string header = startOf(path, 32);
    const std::uint64_t bits = bigEndianAt(header, 12, 4);
    const std::uint64_t type = bigEndianAt(header, kTypeAt, 4);
    SizeLimit().add(bigEndianAt(header, 4, 4), bigEndianAt(header, 8, 4), 3);
    if (type == kRuns) {
        throw std::runtime_error("it is a run-length encoded Sun raster, which OpenCV cannot read");
    }
    if (bits == 4) throw std::runtime_error("it is a Sun raster of 4 bits, which OpenCV cannot read");

    // OpenCV refuses the type that has red first, and differs in nothing else.
    std::optional<Draft> copy;
    if (type == kRedFirst) {
        copy.emplace(std::filesystem::temp_directory_path(),
                     contentsOf(path).replace(kTypeAt, 4, bigEndian(kStandard, 4)));
    }
    // Asked for anything but colour, it turns a raster without a palette black.
    cv::Mat image = readWithOpenCv(copy ? copy->path() : path, cv::IMREAD_COLOR);
    if (image.empty()) throw std::runtime_error("the file is damaged");
    if (type == kRedFirst && bits > 8) image = withRedAndBlueSwapped(image);
    if (bits == 1 && bigEndianAt(header, 28, 4) == 0) image = ~image;  // without a palette, 1 is black
    const cv::Mat grey = someBands(image, 0, 1);
    const bool isGrey = cv::norm(image, joined({grey, grey, grey}), cv::NORM_INF) == 0;
    return {{pictureOf(isGrey ? grey : image)}};
}

Document readDicom(const Path& path) {
    const cv::Mat image = readWithOpenCv(path);
    if (image.empty()) {
        throw std::runtime_error("it is DICOM that OpenCV cannot read: damaged, or of several frames");
    }
    // It leaves colour in the file's order.
    return {{pictureOf(withRedAndBlueSwapped(image))}};
}

/// OpenImageIO knows the resolution and scales 5 bits rightly, but fails on runs and heeds no masks of 32
/// bits.
Document readBmp(const Path& path) {
    const cv::Mat image = readWithOpenCv(path);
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

Bytes encodeSunRaster(const std::string& /*extension*/, const Document& document) {
    const cv::Mat image = withRedAndBlueSwapped(document.pages.front().bands);
    const std::size_t rowBytes = image.cols * image.elemSize();
    const std::size_t padding = rowBytes % 2;
    Bytes file = "\x59\xA6\x6A\x95" + bigEndian(image.cols, 4) + bigEndian(image.rows, 4) + bigEndian(24, 4) +
                 bigEndian((rowBytes + padding) * image.rows, 4) + bigEndian(kStandard, 4) + Bytes(8, '\0');
    for (int y = 0; y < image.rows; ++y) file.append(image.ptr<char>(y), rowBytes).append(padding, '\0');
    return file;
}

}  // namespace extblur
