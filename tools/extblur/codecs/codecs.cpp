#include "extblur/codecs/codecs.hpp"

#include <fstream>

namespace extblur {

void SizeLimit::add(std::uint64_t width, std::uint64_t height, std::uint64_t bands, double pages) {
    constexpr double kMostPixels = 1 << 30;
    const double pixels = static_cast<double>(width) * static_cast<double>(height) * pages;
    pixels_ += pixels;
    samples_ += pixels * static_cast<double>(bands);
    const std::string claim = "it claims " + std::to_string(width) + "x" + std::to_string(height) +
                              " pixels of " + std::to_string(bands) + (bands == 1 ? " band" : " bands");
    if (pixels == 0 || bands == 0) throw std::runtime_error(claim);
    if (bands > CV_CN_MAX) {
        throw std::runtime_error(claim + "; the limit is " + std::to_string(CV_CN_MAX) + " bands");
    }
    if (pixels_ > kMostPixels || samples_ > 4 * kMostPixels || width * bands > kMostPixels) {
        throw std::runtime_error(claim +
                                 "; the limit is 2^30 pixels and 2^32 samples for all pages together");
    }
}

void dropAlphaThatIsAll(int level, Document& document) {
    for (const Picture& page : document.pages) {
        if (page.alpha.empty() || cv::countNonZero(page.alpha != level) > 0) return;
    }
    for (Picture& page : document.pages) page.alpha.release();
}

std::uint64_t bigEndianAt(std::string_view bytes, std::size_t at, std::size_t count) {
    std::uint64_t number = 0;
    for (std::size_t i = at; i < at + count; ++i) {
        number = number << 8U | (i < bytes.size() ? static_cast<uchar>(bytes[i]) : 0U);
    }
    return number;
}

Bytes bigEndian(std::uint64_t number, std::size_t count) {
    Bytes bytes(count, '\0');
    for (; count > 0; number >>= 8U) bytes[--count] = static_cast<char>(number);
    return bytes;
}

bool startsWith(std::string_view bytes, std::string_view start) {
    return bytes.substr(0, start.size()) == start;
}

std::string inQuotes(std::string_view name) {
    std::string shown(name.substr(0, std::min<std::size_t>(name.find('\0'), 40)));
    std::replace_if(
        shown.begin(), shown.end(), [](uchar c) { return c < ' ' || c > '~'; }, '?');
    return "'" + shown + "'";
}

Bytes startOf(const Path& path, std::size_t count) {
    std::string start(count, '\0');
    start.resize(std::ifstream(path, std::ios::binary)
                     .read(start.data(), static_cast<std::streamsize>(count))
                     .gcount());
    return start;
}

Bytes contentsOf(const Path& path) {
    return startOf(path, std::filesystem::file_size(path));
}

}  // namespace extblur
