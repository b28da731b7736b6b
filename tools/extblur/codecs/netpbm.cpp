// OpenImageIO lacks PAM, and OpenCV heeds neither its order of colours nor its largest value. OpenCV's PFM
// encoder goes through a file, and misses a full disk.
#include <fstream>
#include <map>
#include <opencv2/imgcodecs.hpp>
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

Bytes bytesOf(const cv::Mat& continuous) {
    return {continuous.datastart, continuous.dataend};
}

Bytes commentsOf(const Picture& page) {
    Bytes lines;
    for (const Block& block : page.traits.blocks) lines += block.bytes + "\n";
    return lines;
}

struct PnmHeader {
    bool isBilevel;
    double white = 1;
    std::size_t end = 2;
    std::vector<Block> comments{};
};

PnmHeader pnmHeaderOf(std::string_view file) {
    PnmHeader header{isAmong(file[1], {'1', '4'})};
    const char* blanks = " \t\r\n";
    std::size_t& at = header.end;
    for (int numbers = header.isBilevel ? 2 : 3;
         numbers > 0 && (at = file.find_first_not_of(blanks, at)) != file.npos;) {
        const Bytes word(file.substr(at, file.find_first_of(file[at] == '#' ? "\r\n" : blanks, at) - at));
        at += word.size();
        if (word[0] == '#') {
            header.comments.push_back({"a comment", word});
        } else if (--numbers == 0 && !header.isBilevel) {
            header.white = std::atof(word.c_str());
        }
    }
    return header;
}

}  // namespace

Document readPam(const Path& path) {
    std::ifstream file(path, std::ios::binary);
    Document document;
    SizeLimit limit;
    while ((file >> std::ws).peek() == 'P') {
        std::map<std::string, std::string> header;
        Traits traits;
        for (std::string line, key; key != "ENDHDR" && std::getline(file, line);) {
            std::istringstream words(line);
            if (words >> key) words >> header[key];
            if (startsWith(line, "#")) traits.blocks.push_back({"a comment", line});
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
        traits.model = startsWith(type, "CMYK") && colours >= 4                    ? Model::Cmyk
                       : (startsWith(type, "RGB") && colours >= 3) || colours == 3 ? Model::Rgb
                                                                                   : Model::Grey;
        if (!isAmong(type.substr(0, type.find("_ALPHA")),
                     {"", "BLACKANDWHITE", "GRAYSCALE", "RGB", "CMYK"})) {
            document.leaveBehind("its tuple type " + inQuotes(type));
        }
        document.pages.push_back(pictureOf(image, hasAlpha ? bands - 1 : -1, std::move(traits)));
    }
    return document;
}

Bytes encodePam(const std::string& /*extension*/, const Document& document) {
    Bytes file;
    for (const Picture& page : document.pages) {
        cv::Mat image = joined({page.bands, page.alpha}).clone();
        swapIfNeeded(image);
        const Model model = page.traits.model;
        file += "P7\n" + commentsOf(page) +
                cv::format("WIDTH %d\nHEIGHT %d\nDEPTH %d\nMAXVAL %d\nTUPLTYPE %s%s\nENDHDR\n", image.cols,
                           image.rows, image.channels(), image.depth() == CV_8U ? 255 : 65535,
                           model == Model::Grey  ? "GRAYSCALE"
                           : model == Model::Rgb ? "RGB"
                                                 : "CMYK",
                           page.alpha.empty() ? "" : "_ALPHA");
        file += bytesOf(image);
    }
    return file;
}

Document readPnm(const Path& path) {
    Document document = readWithOiio(path, "pnm");
    cv::Mat& bands = document.pages.front().bands;
    if (bands.depth() != CV_16U) return document;
    // OpenImageIO gives the upper half of 16 bits one level too low. OpenCV gives them unscaled.
    const cv::Mat numbers = withRedAndBlueSwapped(cv::imread(path.string(), cv::IMREAD_UNCHANGED));
    if (numbers.type() != bands.type()) throw std::runtime_error("the file is damaged");
    numbers.convertTo(bands, -1, 65535 / pnmHeaderOf(contentsOf(path)).white);
    return document;
}

void describePnm(std::string_view file, Document& document) {
    Picture& page = document.pages.front();
    const PnmHeader header = pnmHeaderOf(file);
    page.traits.blocks = header.comments;
    const std::size_t rowBytes =
        header.isBilevel ? (page.bands.cols + 7) / 8 : page.bands.cols * page.bands.elemSize();
    const bool isText = isAmong(file[1], {'1', '2', '3'});
    if (!isText && file.find('P', header.end + 1 + rowBytes * page.bands.rows) != file.npos) {
        document.noteChange("the pictures after its first are dropped");
    }
}

Bytes encodePnm(const std::string& extension, const Document& document) {
    cv::Mat image = withRedAndBlueSwapped(document.pages.front().bands);
    if (extension == ".pbm") image = image > 127;  // OpenCV takes all but 0 for white
    std::vector<uchar> bytes;
    if (!cv::imencode(extension, image, bytes)) throw std::runtime_error("OpenCV cannot store this picture");
    return Bytes(bytes.begin(), bytes.end()).insert(std::strlen("P6\n"), commentsOf(document.pages.front()));
}

Bytes encodePfm(const std::string& /*extension*/, const Document& document) {
    cv::Mat image;
    cv::flip(document.pages.front().bands, image, 0);
    const std::uint16_t one = 1;
    const bool isLittleEndian = *reinterpret_cast<const uchar*>(&one) == 1;
    return cv::format("P%c\n%d %d\n%s\n", image.channels() == 1 ? 'f' : 'F', image.cols, image.rows,
                      isLittleEndian ? "-1.0" : "1.0") +
           bytesOf(image);
}

}  // namespace extblur
