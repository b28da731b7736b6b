#include "opencv/settings_file.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <string_view>

#include "opencv/parser_hazards.hpp"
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
    std::string bytes;
    for (int byte = 0; file && bytes.size() <= kMaxFileBytes && (byte = std::getc(file.get())) != EOF;) {
        bytes += static_cast<char>(byte);
    }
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
    if (startsWith(content, "{") || startsWith(content, "<?xml")) return std::string(content);
    if (startsWith(content, "<")) return "<?xml version=\"1.0\"?>\n" + lines;
    return nestedYaml(startsWith(content, "%YAML") ? std::string(content) : "%YAML:1.0\n" + lines);
}

constexpr const char* kAcceptedText = "settings in YAML, XML or JSON";

/// The file's text, made safe to parse.
std::string tidiedText(const std::string& path, const std::string& bytes) {
    const std::string text = narrowed(bytes);
    if (text.find('\0') != std::string::npos) refuseFile(path, "which is not text", kAcceptedText);
    if (text.find_first_not_of(" \t\r\n") == std::string::npos) {
        refuseFile(path, "which is empty", kAcceptedText);
    }
    std::string tidied = asOpenCvWritesIt(text);
    if (const char* hazard = hazardIn(tidied)) {
        refuseFile(path, std::string("which ") + hazard, kAcceptedText);
    }
    return tidied;
}

/// `source` is the path or, with FileStorage::MEMORY among the flags, the text.
FileStorage parse(const std::string& path, const std::string& source, int flags) {
    std::string cause;
    try {
        return {source, flags};
    } catch (const Exception& failure) {
        // OpenCV 4 puts a parser's message where the function's name belongs.
        const std::string said = failure.err + " " + failure.func;
        const std::size_t line = said.rfind("): ");
        cause = line == std::string::npos ? failure.err : said.substr(line + 3);
    } catch (const std::length_error&) {
        cause = "a key is empty";  // and the YAML parser gives it a negative length
    }
    refuseFile(path, "which cannot be parsed: " + cause, kAcceptedText);
}

/// `save` puts the settings under the filter's name, and `write` wherever the program was.
FileNode settingsIn(const FileNode& root) {
    if (!root.isMap()) return {};
    if (!root[kFilterName].empty()) return root[kFilterName];
    return root.begin() != root.end() && (*root.begin()).isMap() ? *root.begin() : root;
}

}  // namespace

extb::Settings loadSettings(const std::string& path) {
    const std::string bytes = readBytes(path);
    const bool isCompressed = startsWith(bytes, "\x1F\x8B");
    if (isCompressed) return readSettings(settingsIn(parse(path, path, FileStorage::READ).root()));
    const std::string text = tidiedText(path, bytes);
    const FileStorage storage = parse(path, text, FileStorage::READ | FileStorage::MEMORY);
    if (!startsWith(text, "%YAML") || !storage.root().isMap()) {
        return readSettings(settingsIn(storage.root()));
    }
    const FileNode document = storage[kYamlNest];
    if (!document.isMap()) refuseFile(path, "which has no keys", kAcceptedText);
    return readSettings(settingsIn(document));
}

}  // namespace cv::extbinomial::detail
