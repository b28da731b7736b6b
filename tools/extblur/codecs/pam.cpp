// OpenImageIO lacks this format, and OpenCV heeds neither its order of colours nor its largest value.
#include <fstream>
#include <map>
#include <sstream>

#include "extblur/codecs/codecs.hpp"

namespace extblur {
namespace {

/// Between this machine's order of bytes and the file's, which has the high one first.
void swapIfNeeded(cv::Mat& image) {
    if (image.depth() != CV_16U) return;
    for (ushort& sample : cv::Mat_<ushort>(image.reshape(1))) {
        const auto* bytes = reinterpret_cast<const uchar*>(&sample);
        sample = static_cast<ushort>(bytes[0] * 256 + bytes[1]);
    }
}

}  // namespace

Document readPam(const Path& path) {
    std::ifstream file(path, std::ios::binary);
    Document document;
    SizeLimit limit;
    while ((file >> std::ws).peek() == 'P') {
        std::map<std::string, std::string> header;
        for (std::string line, key; key != "ENDHDR" && std::getline(file, line);) {
            std::istringstream words(line);
            if (words >> key) words >> header[key];
        }
        const auto number = [&](const char* key) { return std::strtoull(header[key].c_str(), nullptr, 10); };
        const std::uint64_t white = number("MAXVAL");
        if (!file || white < 1 || white > 65535) throw std::runtime_error("its header is damaged");
        limit.add(number("WIDTH"), number("HEIGHT"), number("DEPTH"));

        const auto bands = static_cast<int>(number("DEPTH"));
        cv::Mat image(static_cast<int>(number("HEIGHT")), static_cast<int>(number("WIDTH")),
                      CV_MAKETYPE(white > 255 ? CV_16U : CV_8U, bands));
        if (!file.read(image.ptr<char>(), static_cast<std::streamsize>(image.total() * image.elemSize()))) {
            throw std::runtime_error("the file is damaged: its end is missing");
        }
        swapIfNeeded(image);
        image.convertTo(image, -1, (white > 255 ? 65535.0 : 255.0) / static_cast<double>(white));
        const std::string& type = header["TUPLTYPE"];
        const bool hasAlpha = type.find("_ALPHA") != std::string::npos;
        const int colours = bands - (hasAlpha ? 1 : 0);
        const Model model = type.rfind("CMYK", 0) == 0 && colours >= 4                    ? Model::Cmyk
                            : (type.rfind("RGB", 0) == 0 && colours >= 3) || colours == 3 ? Model::Rgb
                                                                                          : Model::Grey;
        document.pages.push_back(pictureOf(image, hasAlpha ? bands - 1 : -1, {model}));
    }
    return document;
}

void writePam(const Path& path, const std::string& /*extension*/, const Document& document) {
    std::vector<uchar> bytes;
    for (const Picture& page : document.pages) {
        cv::Mat image = joined({page.bands, page.alpha}).clone();
        swapIfNeeded(image);
        const Model model = page.traits.model;
        const std::string header =
            cv::format("P7\nWIDTH %d\nHEIGHT %d\nDEPTH %d\nMAXVAL %d\nTUPLTYPE %s%s\nENDHDR\n", image.cols,
                       image.rows, image.channels(), image.depth() == CV_8U ? 255 : 65535,
                       model == Model::Grey  ? "GRAYSCALE"
                       : model == Model::Rgb ? "RGB"
                                             : "CMYK",
                       page.alpha.empty() ? "" : "_ALPHA");
        bytes.insert(bytes.end(), header.begin(), header.end());
        bytes.insert(bytes.end(), image.datastart, image.dataend);
    }
    setContents(path, bytes.data(), bytes.size());
}

}  // namespace extblur
