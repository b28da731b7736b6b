#include "opencv/settings_file.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <string_view>

#include "opencv/stored_settings.hpp"

namespace cv::extbinomial::detail {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kMaxFileBytes = 1'000'000;

[[noreturn]] void refuseFile(const std::string& path, const std::string& cause, const std::string& accepted) {
    extb::refuse("path", "\"" + path + "\", " + cause, accepted, extb::Fault::Unreadable);
}

bool startsWith(std::string_view text, std::string_view start) {
    return text.substr(0, start.size()) == start;
}

std::string readBytes(const std::string& path) {
    const auto close = [](std::FILE* file) { std::fclose(file); };
    const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
    std::string bytes(kMaxFileBytes + 1, '\0');
    if (file) bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
    if (!file || std::ferror(file.get()) != 0) {
        refuseFile(path, std::string("which cannot be read: ") + std::strerror(errno),
                   "a file of saved settings");
    }
    if (bytes.size() > kMaxFileBytes) refuseFile(path, "which is too large", "a file of at most 1 MB");
    return bytes;
}

/// From UTF-16 or UTF-32, with or without a byte-order mark. Settings are ASCII, so any other character,
/// which can only be in a comment, becomes a question mark.
std::string narrowed(std::string_view bytes) {
    if (startsWith(bytes, "\xEF\xBB\xBF")) return std::string(bytes.substr(3));
    if (bytes.size() < 4) return std::string(bytes);
    const bool isUtf32 = bytes.substr(2, 2) == "\0\0"sv || startsWith(bytes, "\0\0"sv);
    const bool isBigEndian = bytes[0] == '\0' || startsWith(bytes, "\xFE\xFF");
    if (!isUtf32 && !isBigEndian && bytes[1] != '\0' && !startsWith(bytes, "\xFF\xFE")) {
        return std::string(bytes);
    }

    const std::size_t width = isUtf32 ? 4 : 2;
    std::string text;
    for (std::size_t at = 0; at + width <= bytes.size(); at += width) {
        std::uint32_t unit = 0;
        for (std::size_t i = 0; i < width; ++i) {
            unit = unit << 8U | static_cast<unsigned char>(bytes[at + (isBigEndian ? i : width - 1 - i)]);
        }
        if (unit != 0xFEFF) text += unit < 0x80 ? static_cast<char>(unit) : '?';
    }
    return text;
}

/// OpenCV's parsers know a format by its very first characters, and need line feeds.
std::string asOpenCvWritesIt(std::string_view text) {
    std::string lines;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text.substr(i, 2) != "\r\n") lines += text[i] == '\r' ? '\n' : text[i];
    }
    lines += '\n';
    const std::size_t first = std::min(lines.find_first_not_of(" \t\n"), lines.size());
    const std::string_view content = std::string_view(lines).substr(first);
    if (startsWith(content, "{") || startsWith(content, "<?xml") || startsWith(content, "%YAML")) {
        return std::string(content);
    }
    return (startsWith(content, "<") ? "<?xml version=\"1.0\"?>\n" : "%YAML:1.0\n") + lines;
}

/// OpenCV's XML parser can crash on a file that ends inside a tag.
bool isCutOff(const std::string& text) {
    return startsWith(text, "<") && text.find("</opencv_storage>") == std::string::npos;
}

FileStorage parse(const std::string& path) {
    const std::string bytes = readBytes(path);
    const bool isCompressed = startsWith(bytes, "\x1F\x8B");
    const std::string text = isCompressed ? "" : narrowed(bytes);
    const std::string accepted = "settings in YAML, XML or JSON";
    if (text.find('\0') != std::string::npos) refuseFile(path, "which is not text", accepted);
    if (!isCompressed && text.find_first_not_of(" \t\r\n") == std::string::npos) {
        refuseFile(path, "which is empty", accepted);
    }
    const std::string tidied = asOpenCvWritesIt(text);
    if (isCutOff(tidied)) refuseFile(path, "which lacks the closing </opencv_storage>", accepted);
    try {
        return isCompressed ? FileStorage(path, FileStorage::READ)
                            : FileStorage(tidied, FileStorage::READ | FileStorage::MEMORY);
    } catch (const Exception& failure) {
        // OpenCV 4 puts a parser's message where the function's name belongs.
        const std::string said = failure.err + " " + failure.func;
        const std::size_t line = said.rfind("): ");
        const std::string cause = line == std::string::npos ? failure.err : said.substr(line + 3);
        refuseFile(path, "which cannot be parsed: " + cause, accepted);
    }
}

}  // namespace

extb::Settings loadSettings(const std::string& path) {
    const FileStorage storage = parse(path);
    const FileNode root = storage.root();
    if (!root.isMap()) return readSettings(FileNode());
    // `save` puts the settings under the filter's name, and `write` wherever the program was.
    if (!root[kFilterName].empty()) return readSettings(root[kFilterName]);
    const FileNode first = storage.getFirstTopLevelNode();
    return readSettings(first.isMap() ? first : root);
}

}  // namespace cv::extbinomial::detail
