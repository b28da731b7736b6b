// A PNG's chunks beside its pixels, few of which OpenImageIO passes on.
#include <zlib.h>

#include <map>
#include <sstream>

#include "extblur/colour.hpp"
#include "extblur/metadata/containers.hpp"
#include "extblur/metadata/exif.hpp"

namespace extblur {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kXmpKeyword = "XML:com.adobe.xmp";
/// ImageMagick and GIMP store other formats' blocks as hexadecimal text, under such a keyword.
constexpr std::string_view kRawProfile = "Raw profile type ";

/// Empty if it is damaged or unreasonably long.
Bytes inflated(std::string_view packed) {
    constexpr uLongf kMostBytes = 1 << 24;
    for (uLongf room = 1 << 12; room <= kMostBytes; room *= 4) {
        Bytes text(room, '\0');
        uLongf size = room;
        if (uncompress(reinterpret_cast<uchar*>(text.data()), &size, dataOf(packed), packed.size()) == Z_OK) {
            return text.substr(0, size);
        }
    }
    return {};
}

Bytes textIn(const Piece& chunk, std::size_t keywordBytes) {
    std::string_view text = chunk.body.substr(std::min(keywordBytes + 1, chunk.body.size()));
    const auto skip = [&](std::size_t count) { text.remove_prefix(std::min(count, text.size())); };
    const bool isPacked = chunk.type == "zTXt" || (chunk.type == "iTXt" && bigEndianAt(text, 0, 1) != 0);
    skip(chunk.type == "zTXt" ? 1 : chunk.type == "iTXt" ? 2 : 0);
    for (int i = 0; i < 2 && chunk.type == "iTXt"; ++i) {
        skip(text.find('\0') + 1);  // language, and a title in it
    }
    return isPacked ? inflated(text) : Bytes(text);
}

Bytes fromRawProfile(const Bytes& text) {
    std::istringstream words(text);
    std::string name;
    std::size_t size = 0;
    std::getline(words >> std::ws, name) >> size;
    Bytes bytes;
    for (char digits[3] = {}; bytes.size() < size && words >> digits[0] >> digits[1];) {
        bytes += static_cast<char>(std::strtol(digits, nullptr, 16));
    }
    return bytes.size() == size ? bytes : Bytes();
}

Bytes asRawProfile(const std::string& keyword, const Bytes& bytes) {
    Bytes text = keyword + '\0' + cv::format("\n%s\n%8zu", &keyword[kRawProfile.size()], bytes.size());
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        text += cv::format(i % 36 == 0 ? "\n%02x" : "%02x", dataOf(bytes)[i]);
    }
    return text + "\n";
}

void describeText(const Piece& chunk, Document& document) {
    Traits& traits = document.pages.front().traits;
    const std::string keyword(chunk.body.substr(0, chunk.body.find('\0')));
    const bool isRaw = startsWith(keyword, kRawProfile);
    if (!isRaw && keyword != kXmpKeyword) {
        return traits.blocks.push_back(
            {"its text " + inQuotes(keyword), Bytes(chunk.body), Bytes(chunk.type)});
    }
    const Bytes text = textIn(chunk, keyword.size());
    const Bytes bytes = isRaw ? fromRawProfile(text) : text;
    const std::string code = isRaw ? keyword : "";
    if (bytes.empty()) {
        document.leaveBehind("its text " + inQuotes(keyword));
    } else if (startsWith(bytes, "Exif") || cv::toLowerCase(keyword) == "raw profile type exif") {
        addExif(bytes, traits, code);
    } else {
        const char* name = !isRaw || bytes.find("<rdf:") != bytes.npos ? Block::kXmp : "IPTC";
        traits.blocks.push_back({startsWith(bytes, "8BIM") ? Block::kPhotoshop : name, bytes, code});
    }
}

void describePngColours(const Pieces& chunks, Traits& traits) {
    if (const std::string_view cicp = chunks.bodyOf("cICP"); cicp.size() == 4) {
        traits.gamma = 0;
        adoptColourCodes({dataOf(cicp)[0], dataOf(cicp)[1], cicp[3] != 0}, traits);
    } else if (const std::string_view chrm = chunks.bodyOf("cHRM");
               chrm.size() == 32 && chunks.bodyOf("sRGB").empty()) {
        const auto point = [&](std::size_t i) {
            return cv::Point2f(static_cast<float>(bigEndianAt(chrm, 8 * i, 4)),
                               static_cast<float>(bigEndianAt(chrm, 8 * i + 4, 4))) /
                   1e5;
        };
        traits.primaries = {point(1), point(2), point(3), point(0)};
    }
}

/// For the result, which has no palette and at least 8 bits.
Bytes backgroundOf(const Pieces& chunks) {
    const std::string_view colour = chunks.bodyOf("bKGD");
    Bytes result;
    for (std::size_t band = 0; colour.size() == 1 && band < 3; ++band) {
        result += bigEndian(bigEndianAt(chunks.bodyOf("PLTE"), 3 * bigEndianAt(colour, 0, 1) + band, 1), 2);
    }
    const std::uint64_t bits = bigEndianAt(chunks.bodyOf("IHDR"), 8, 1);
    if (colour.size() == 2 && isAmong(bits, {1, 2, 4})) {
        result = bigEndian(bigEndianAt(colour, 0, 2) * 255 / std::max((1U << bits) - 1, 1U), 2);
    }
    return result.empty() ? Bytes(colour) : result;
}

Bytes pngChunk(std::string_view type, std::string_view body) {
    const Bytes summed = Bytes(type).append(body);
    return bigEndian(body.size(), 4) + summed + bigEndian(crc32_z(0, dataOf(summed), summed.size()), 4);
}

Bytes pngChunkOf(const Block& block) {
    const bool isExif = block.name == Block::kExif;
    if (startsWith(block.code, kRawProfile)) {
        return pngChunk("tEXt", asRawProfile(block.code, Bytes(isExif ? "Exif\0\0"sv : "") + block.bytes));
    }
    if (block.name == Block::kXmp) return pngChunk("iTXt", Bytes(kXmpKeyword).append(5, '\0') + block.bytes);
    return pngChunk(isExif ? "eXIf" : block.code, block.bytes);
}

}  // namespace

void describePng(std::string_view file, Document& document) {
    using Role = Block::Role;
    static const std::map<std::string_view, std::pair<const char*, Role>> kCarried{
        {"gAMA", {"", Role::Levels}},
        {"cHRM", {"", Role::Levels}},
        {"sRGB", {"", Role::Levels}},
        {"cICP", {"", Role::Levels}},
        {"bKGD", {"", Role::Levels}},
        {"mDCV", {"its mastering display", Role::Levels}},
        {"cLLI", {"its light levels", Role::Levels}},
        {"pCAL", {"the calibration of its numbers", Role::Levels}},
        {"sCAL", {"its physical scale", Role::Layout}},
        {"sTER", {"its two views", Role::Layout}},
        {"oFFs", {"its place on a page", Role::Record}},
        {"caNv", {"its place on a page", Role::Record}},
        {"vpAg", {"its place on a page", Role::Record}},
        {"tIME", {"its date", Role::Record}}};
    const Pieces chunks = pngChunksOf(file);
    if (const std::uint64_t frames = bigEndianAt(chunks.bodyOf("acTL"), 0, 4); frames > 1) {
        throw std::runtime_error("it is an animated PNG of " + std::to_string(frames) +
                                 " frames, and only the first could be read");
    }
    Traits& traits = document.pages.front().traits;
    if (!chunks.bodyOf("iCCP").empty() && traits.profile.empty()) {
        document.leaveBehind("its faulty colour profile");
    }
    describePngColours(chunks, traits);
    for (const Piece& chunk : chunks.all) {
        if (const auto found = kCarried.find(chunk.type); found != kCarried.end()) {
            traits.blocks.push_back({found->second.first,
                                     chunk.type == "bKGD" ? backgroundOf(chunks) : Bytes(chunk.body),
                                     Bytes(chunk.type), found->second.second});
        } else if (chunk.type == "eXIf") {
            addExif(chunk.body, traits);
        } else if (isAmong(chunk.type, {"tEXt", "zTXt", "iTXt"})) {
            describeText(chunk, document);
        } else if (!isAmong(chunk.type,
                            {"IHDR", "PLTE", "IDAT", "IEND", "tRNS", "iCCP", "pHYs", "sBIT", "hIST", "sPLT",
                             "iDOT", "orNT"})) {  // which say how the old pixels were stored
            document.leaveBehind("its chunk " + inQuotes(chunk.type));
        }
    }
    leaveBehindTrailer(chunks.rest, document);
}

Bytes encodePng(const std::string& extension, const Document& document) {
    const Traits& traits = document.pages.front().traits;
    Bytes ours;
    if (const auto& codes = traits.codes; codes && document.format != extension) {
        ours = pngChunk("cICP",
                        bigEndian(codes->primaries, 1) + bigEndian(codes->transfer, 1) + bigEndian(1, 2));
    }
    for (const Block& block : traits.blocks) ours += pngChunkOf(block);
    const Bytes encoded = encodeWithOiio(extension, document);
    Bytes file = encoded.substr(0, 8);
    for (const Piece& chunk : pngChunksOf(encoded).all) {
        if (isAmong(chunk.type, {"IHDR", "iCCP", "pHYs", "IDAT", "IEND"})) file += chunk.whole;
        if (chunk.type == "IHDR") file += ours;
    }
    return file;
}

}  // namespace extblur
