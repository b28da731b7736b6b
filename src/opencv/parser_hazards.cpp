#include "opencv/parser_hazards.hpp"

#include <algorithm>

namespace cv::extbinomial::detail {
namespace {

constexpr std::string_view kBlanks = " \t\n";

/// The parsers call themselves for each level, and a thread's stack may be small.
constexpr int kMaxNesting = 500;

bool hasAt(std::string_view text, std::size_t at, std::string_view part) {
    return at <= text.size() && text.substr(at, part.size()) == part;
}

std::string_view withoutLeadingBlanks(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of(kBlanks), text.size()));
}

std::string_view withoutTrailingBlanks(std::string_view text) {
    return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

/// Removes the first line of `text`, and returns it with its line feed.
std::string_view takeLine(std::string_view& text) {
    const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size()) + 1);
    text.remove_prefix(line.size());
    return line;
}

/// Brackets and tags are counted wherever they stand, in strings too.
bool hasDeepBrackets(std::string_view text, bool isXml) {
    int depth = 0;
    for (std::size_t at = 0; at < text.size() && depth <= kMaxNesting; ++at) {
        const char letter = text[at];
        const bool closes = isXml ? hasAt(text, at, "</") : letter == ']' || letter == '}';
        const bool opens = isXml ? letter == '<' && !hasAt(text, at, "<!") : letter == '[' || letter == '{';
        depth = closes ? std::max(depth - 1, 0) : depth + (opens ? 1 : 0);
    }
    return depth > kMaxNesting;
}

const char* hazardInYamlLines(std::string_view text) {
    while (!text.empty()) {
        const std::string_view line = takeLine(text);
        if (hasAt(withoutLeadingBlanks(line), 0, ":")) return "has an empty key";
        // Each dash or colon of a line can open a level, as in "- - a: b: 1".
        const std::string_view start = line.substr(0, line.find_first_of("[{#\"'"));
        const bool isInList = start.find(',') != start.npos;
        if (!isInList && std::count_if(start.begin(), start.end(),
                                       [](char c) { return c == '-' || c == ':'; }) > kMaxNesting) {
            return "is nested too deeply";
        }
    }
    return nullptr;
}

/// Data in Base64 begins with 24 bytes that name its types, such as "3f", and then spaces. The parser never
/// ends if they name none.
bool beginsWithBase64Header(std::string_view text) {
    constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    constexpr std::size_t kHeaderDigits = 32;
    text = withoutLeadingBlanks(text);
    if (std::min(text.find_first_not_of(kDigits), text.size()) < kHeaderDigits) return false;
    for (std::size_t bit = 0; bit < 6 * kHeaderDigits; bit += 8) {
        const std::size_t pair = kDigits.find(text[bit / 6]) << 6U | kDigits.find(text[bit / 6 + 1]);
        const auto letter = static_cast<char>(pair >> (4 - bit % 6) & 0xFFU);
        if (letter < '0' || letter > '9') return letter >= 'A';
    }
    return false;
}

bool hasDamagedBase64(std::string_view text) {
    constexpr std::string_view kJsonMark = "\"$base64$";
    for (std::size_t at = text.find(kJsonMark); at != text.npos; at = text.find(kJsonMark, at + 1)) {
        const std::string_view data = text.substr(at + kJsonMark.size());
        if (withoutLeadingBlanks(data).size() != data.size() || !beginsWithBase64Header(data)) return true;
    }
    constexpr std::string_view kType = "binary";
    for (std::size_t at = text.find(kType, 5); at != text.npos; at = text.find(kType, at + 1)) {
        const std::string_view before = withoutTrailingBlanks(text.substr(0, at - 1));
        const bool isYamlType =
            hasAt(text, at - 2, "!!") || hasAt(text, at - 2, "!^") || hasAt(text, at - 5, "2002:");
        const bool isXmlType =
            text[0] == '<' && (text[at - 1] == '"' || text[at - 1] == '\'') && before.back() == '=';
        if (!isYamlType && !isXmlType) continue;
        const std::size_t mark = text.find_first_not_of(isXmlType ? "\"' " : "> ", at + kType.size());
        if (!hasAt(text, mark, isXmlType ? ">" : "|") || !beginsWithBase64Header(text.substr(mark + 1))) {
            return true;
        }
    }
    return false;
}

}  // namespace

std::string nestedYaml(std::string_view text) {
    std::string result;
    bool hasStarted = false;
    bool isNested = false;
    while (!text.empty()) {
        std::string line(takeLine(text));
        const std::string_view words = withoutLeadingBlanks(line);
        if (!hasStarted && hasAt(words, 0, "%")) {
            result += words;
            continue;
        }
        if (!hasStarted && hasAt(words, 0, "---")) {
            line.replace(line.size() - words.size(), 3, "   ");
            hasStarted = true;
        }
        if (hasAt(line, 0, "...")) {
            if (isNested) break;
            hasStarted = false;  // an empty document does not count
            continue;
        }
        const std::string_view content = withoutLeadingBlanks(line);
        if (!isNested && (content.empty() || content[0] == '#')) continue;
        if (!isNested) result += std::string("---\n") + kYamlNest + ":\n";
        hasStarted = isNested = true;
        result += " " + line;
    }
    return isNested ? result : result + "---\n";
}

const char* hazardIn(std::string_view text) {
    const bool isXml = hasAt(text, 0, "<");
    if (isXml && (text.find("</opencv_storage>") == text.npos || withoutTrailingBlanks(text).back() == '=')) {
        return "lacks the closing </opencv_storage>";
    }
    if (hasDeepBrackets(text, isXml)) return "is nested too deeply";
    if (hasDamagedBase64(text)) return "has damaged data in Base64";
    return hasAt(text, 0, "%") ? hazardInYamlLines(text) : nullptr;
}

}  // namespace cv::extbinomial::detail
