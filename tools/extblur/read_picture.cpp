#include <fstream>
#include <opencv2/imgcodecs.hpp>

#include "extblur/codec_messages.hpp"
#include "extblur/image_file.hpp"
#include "extblur/tiff_tag.hpp"

namespace extblur {
namespace {

using Bytes = std::vector<uchar>;

[[noreturn]] void fail(const std::filesystem::path& path, const std::string& reason) {
    throw std::runtime_error("cannot read " + path.string() + ": " + reason);
}

Bytes contentsOf(const std::filesystem::path& path) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) fail(path, "it is a folder");
    std::ifstream file(path, std::ios::binary);
    if (!file) fail(path, std::generic_category().message(errno));
    Bytes bytes{std::istreambuf_iterator<char>(file), {}};
    if (bytes.empty()) fail(path, "the file is empty");
    return bytes;
}

bool isJpeg(const Bytes& bytes) {
    return bytes.size() > 2 && bytes[0] == 0xFF && bytes[1] == 0xD8;
}

/// The decoder would fill in a missing end without a word. The headers are skipped, as a thumbnail in them
/// has an end mark of its own.
bool jpegHasItsEnd(const Bytes& bytes) {
    constexpr uchar kStartOfScan = 0xDA;
    constexpr uchar kEndMark[] = {0xFF, 0xD9};
    std::size_t at = 2;
    while (at + 4 <= bytes.size() && bytes[at] == 0xFF && bytes[at + 1] != kStartOfScan) {
        at += bytes[at + 1] == 0xFF ? 1 : 2 + bytes[at + 2] * 256U + bytes[at + 3];
    }
    const auto scan = bytes.begin() + static_cast<std::ptrdiff_t>(std::min(at, bytes.size()));
    return std::search(scan, bytes.end(), std::begin(kEndMark), std::end(kEndMark)) != bytes.end();
}

/// Empty if the file is damaged.
cv::Mat decode(const Bytes& bytes) {
    const CodecMessages messages;
    try {
        // IMREAD_UNCHANGED alone keeps alpha, but it ignores the orientation.
        cv::Mat image = isJpeg(bytes) ? cv::Mat() : cv::imdecode(bytes, cv::IMREAD_UNCHANGED);
        if (image.channels() % 2 != 0) image = cv::imdecode(bytes, cv::IMREAD_ANYDEPTH | cv::IMREAD_ANYCOLOR);
        const std::string text = messages.text();
        // Stray bytes between a JPEG's segments are common, and harmless.
        const bool isCorrupt =
            text.find("Corrupt JPEG") != std::string::npos && text.find("extraneous") == std::string::npos;
        return isCorrupt ? cv::Mat() : image;
    } catch (const cv::Exception& error) {
        if (error.code == cv::Error::StsNoMem) throw;
        return {};
    }
}

/// For a PNG with alpha, which OpenCV leaves as it lies.
cv::Mat turnedUpright(cv::Mat image, const Bytes& bytes) {
    constexpr uchar kChunk[] = {'e', 'X', 'I', 'f'};
    constexpr unsigned kOrientationTag = 274;
    const auto chunk = std::search(bytes.begin(), bytes.end(), std::begin(kChunk), std::end(kChunk));
    const int orientation = tiffTag(bytes, chunk - bytes.begin() + sizeof kChunk, kOrientationTag);
    if (orientation < 2 || orientation > 8) return image;
    if (orientation > 4) image = image.t();
    // After that, 2 and 6 are mirrored across, 4 and 8 down, and 3 and 7 both ways.
    if (orientation % 4 != 1) {
        cv::flip(image, image, orientation % 4 == 2 ? 1 : orientation % 4 == 0 ? 0 : -1);
    }
    return image;
}

/// A TIFF's colour may be stored multiplied by alpha, and at 8 bits its decoder multiplies it otherwise.
bool isPremultiplied(const Bytes& bytes, int depth) {
    constexpr unsigned kExtraSamplesTag = 338;
    const int kind = tiffTag(bytes, 0, kExtraSamplesTag);
    return kind == 1 || (kind == 2 && depth == CV_8U);
}

}  // namespace

Picture readPicture(const std::filesystem::path& path) {
    const Bytes bytes = contentsOf(path);
    if (isJpeg(bytes) && !jpegHasItsEnd(bytes)) fail(path, "the file is damaged: its end is missing");
    cv::Mat image = decode(bytes);
    if (image.empty()) fail(path, "the file is damaged, too large, or not an image that OpenCV reads");
    if (image.depth() == CV_8S || image.depth() == CV_32S || image.depth() > CV_64F) {
        image.convertTo(image, CV_64F);
    }
    if (image.channels() % 2 != 0) return {image, {}};

    image = turnedUpright(image, bytes);
    return isPremultiplied(bytes, image.depth()) ? fromPremultiplied(image, image.depth())
                                                 : splitAlpha(image);
}

}  // namespace extblur
