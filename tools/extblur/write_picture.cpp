#include <fstream>
#include <map>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>
#include <random>

#include "common/levels.hpp"
#include "extblur/codec_messages.hpp"
#include "extblur/image_file.hpp"

namespace extblur {
namespace {

namespace fs = std::filesystem;

struct Format {
    std::vector<int> depths;  ///< the last serves all that are not listed
    bool hasAlpha = false;
    int channels = 0;  ///< if it takes only grey or only colour
};

[[noreturn]] void failToWrite(const fs::path& path, const std::string& reason) {
    throw std::runtime_error("cannot write " + path.string() + ": " + reason);
}

std::string extensionOf(const fs::path& path) {
    return cv::toLowerCase(path.extension().string());
}

Format formatOf(const fs::path& path) {
    const Format tiff{{CV_8U, CV_16U, CV_16S, CV_64F, CV_32F}, true};
    const std::map<std::string, Format> formats{{".png", {{CV_8U, CV_16U}, true}},
                                                {".tif", tiff},
                                                {".tiff", tiff},
                                                {".webp", {{CV_8U}, true}},
                                                {".bmp", {{CV_8U}, true}},
                                                {".jp2", {{CV_8U, CV_16U}, true}},
                                                {".pnm", {{CV_8U, CV_16U}}},
                                                {".pgm", {{CV_8U, CV_16U}, false, 1}},
                                                {".ppm", {{CV_8U, CV_16U}, false, 3}},
                                                {".pbm", {{CV_8U}, false, 1}},
                                                {".exr", {{CV_32F}, true}},
                                                {".pfm", {{CV_32F}}},
                                                {".hdr", {{CV_32F}, false, 3}}};
    const auto found = formats.find(extensionOf(path));
    return found != formats.end() ? found->second : Format{{CV_8U}};
}

cv::Mat convertedFor(const Format& format, const Picture& picture) {
    const bool keepsAlpha = format.hasAlpha && !picture.alpha.empty();
    const bool keepsDepth =
        std::count(format.depths.begin(), format.depths.end(), picture.colour.depth()) > 0;
    const int depth = keepsDepth ? picture.colour.depth() : format.depths.back();
    cv::Mat image = tools::toDepth(keepsAlpha ? picture.colour : flattened(picture), depth);
    if (image.channels() == 3 && format.channels == 1) cv::cvtColor(image, image, cv::COLOR_BGR2GRAY);

    std::vector<cv::Mat> planes;
    cv::split(image, planes);
    if (keepsAlpha || format.channels == 3) planes.resize(3, cv::Mat(planes.front()));
    if (keepsAlpha) planes.push_back(tools::toDepth(picture.alpha, depth));
    cv::Mat result;
    cv::merge(planes, result);
    return result;
}

std::vector<uchar> encode(const fs::path& path, const cv::Mat& image) {
    // OpenCV would store float colour in a TIFF with a lossy method.
    constexpr int kNoCompression = 1;
    std::vector<int> parameters;
    if (image.depth() >= CV_32F) parameters = {cv::IMWRITE_TIFF_COMPRESSION, kNoCompression};

    const CodecMessages silence;
    std::vector<uchar> bytes;
    try {
        if (cv::imencode(extensionOf(path), image, bytes, parameters)) return bytes;
    } catch (const cv::Exception& error) {
        if (error.code == cv::Error::StsNoMem) throw;
    }
    failToWrite(path, cv::format("OpenCV cannot store a %dx%d %s image in this format", image.cols,
                                 image.rows, cv::typeToString(image.type()).c_str()));
}

void replaceFile(const fs::path& path, const std::vector<uchar>& bytes) {
    std::error_code error;
    const fs::file_status old = fs::status(path, error);
    if (fs::exists(old) && !fs::is_regular_file(old)) failToWrite(path, "it is not an ordinary file");
    const fs::path target = fs::exists(old) ? fs::canonical(path) : path;  // a link stays a link
    const fs::path draft = target.parent_path() / (".extblur-" + std::to_string(std::random_device()()));

    std::ofstream file(draft, std::ios::binary);
    file.write(reinterpret_cast<const char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
    file.close();
    error = file ? std::error_code() : std::error_code(errno != 0 ? errno : EIO, std::generic_category());
    if (!error && fs::exists(old)) fs::permissions(draft, old.permissions(), error);
    if (!error) fs::rename(draft, target, error);
    if (!error) return;
    const std::string reason = error.message();
    fs::remove(draft, error);
    failToWrite(path, reason);
}

}  // namespace

void checkOutputFormat(const fs::path& path) {
    if (!path.has_extension() || !cv::haveImageWriter(extensionOf(path))) {
        failToWrite(path, "its name must end in an image format's extension, such as .png, .jpg or .tif");
    }
}

std::string writePicture(const fs::path& path, const Picture& picture) {
    checkOutputFormat(path);
    const Format format = formatOf(path);
    replaceFile(path, encode(path, convertedFor(format, picture)));
    if (format.hasAlpha || picture.alpha.empty()) return {};
    return path.string() + " has a white background, as its format has no transparency";
}

}  // namespace extblur
