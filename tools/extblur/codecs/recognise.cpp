#include "extblur/codecs/recognise.hpp"

#include <functional>

namespace extblur {
namespace {

using namespace std::string_view_literals;

using Reader = std::function<Document(const Path&)>;

struct Signature {
    std::string_view bytes;
    Reader read;
    std::size_t offset = 0;
};

/// Left to choose for itself, it would also try films and 3-D scenes.
Reader oiioAs(const char* format) {
    return [format](const Path& path) { return readWithOiio(path, format); };
}

Reader refusalOf(const char* what) {
    return [what](const Path& /*path*/) -> Document {
        throw std::runtime_error(std::string("it is ") + what + ", which extblur does not read");
    };
}

/// The first that fits counts.
const std::vector<Signature>& signatures() {
    static const std::vector<Signature> kSignatures{{"II*\0"sv, &readTiff},
                                                    {"MM\0*"sv, &readTiff},
                                                    {"II+\0"sv, &readTiff},
                                                    {"MM\0+"sv, &readTiff},
                                                    {"DICM", &readDicom, 128},
                                                    {"\xFF\xD8", oiioAs("jpeg")},
                                                    {"\x89PNG", oiioAs("png")},
                                                    {"GIF8", oiioAs("gif")},
                                                    {"v/1\x01", oiioAs("openexr")},
                                                    {"\0\0\0\x0CjP"sv, oiioAs("jpeg2000")},
                                                    {"\xFF\x4F\xFF\x51", oiioAs("jpeg2000")},
                                                    {"#?", oiioAs("hdr")},
                                                    {"8BPS", oiioAs("psd")},
                                                    {"\x01\xDA", oiioAs("sgi")},
                                                    {"SDPX", oiioAs("dpx")},
                                                    {"XPDS", oiioAs("dpx")},
                                                    {"DDS ", refusalOf("a DDS texture")},
                                                    {"WEBP", &readWebp, 8},
                                                    {"\x59\xA6\x6A\x95", &readSunRaster},
                                                    {"BM", &readBmp},
                                                    {"\xFF\x0A", &readJxl},
                                                    {"\0\0\0\x0CJXL "sv, &readJxl},
                                                    {"SIMPLE  =", &readFits},
                                                    {"ftyphe", &readHeif, 4},
                                                    {"ftypavi", &readHeif, 4},
                                                    {"ftypmif", &readHeif, 4},
                                                    {"ftypmsf", &readHeif, 4},
                                                    {"ftypcrx", refusalOf("a camera's raw file"), 4},
                                                    {"FUJIFILM", refusalOf("a camera's raw file")},
                                                    {"IIRO", refusalOf("a camera's raw file")},
                                                    {"IIU\0"sv, refusalOf("a camera's raw file")},
                                                    {"ftyp", refusalOf("a film"), 4},
                                                    {"%PDF", refusalOf("a PDF")},
                                                    {"gimp xcf", refusalOf("GIMP's XCF")},
                                                    {"qoif", refusalOf("QOI")},
                                                    {"II\xBC", refusalOf("JPEG XR")},
                                                    {"\x80\x2A\x5F\xD7", refusalOf("Cineon")},
                                                    {"FOR4", refusalOf("Maya's IFF")},
                                                    {"\x53\x80\xF6\x34", refusalOf("Softimage's PIC")},
                                                    {"\0\0\x01\0"sv, refusalOf("a Windows icon")},
                                                    {"PK\x03\x04", refusalOf("a ZIP archive")},
                                                    {"P7", &readPam}};
    return kSignatures;
}

/// It has no signature, but few other files have such numbers in these places.
bool isTarga(std::string_view start) {
    constexpr std::size_t kHeaderBytes = 18;
    if (start.size() < kHeaderBytes) return false;
    const auto isOneOf = [&](std::size_t at, std::string_view values) {
        return values.find(start[at]) != values.npos;
    };
    const bool hasPalette = start[1] == 1 && isOneOf(7, "\x0F\x10\x18\x20");
    return (hasPalette ? isOneOf(2, "\x01\x02\x09\x0A") : start[1] == 0 && isOneOf(2, "\x02\x03\x0A\x0B")) &&
           isOneOf(16, "\x01\x08\x0F\x10\x18\x20");
}

}  // namespace

Document readByContent(const Path& path) {
    const std::string start = startOf(path, 256);
    for (const Signature& signature : signatures()) {
        if (start.compare(std::min(signature.offset, start.size()), signature.bytes.size(),
                          signature.bytes) == 0) {
            return signature.read(path);
        }
    }
    if (isTarga(start)) return readWithOiio(path, "targa");
    if (start[0] == 'P') return readWithOiio(path, "pnm");  // which a TGA may begin with too
    throw std::runtime_error("it is not in a format that extblur reads");
}

}  // namespace extblur
