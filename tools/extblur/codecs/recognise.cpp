#include "extblur/codecs/recognise.hpp"

#include "extblur/maps.hpp"

namespace extblur {
namespace {

using namespace std::string_view_literals;

struct InputFormat {
    Reader read;
    const char* extension = "";  ///< as Document::format
    Describer describe = nullptr;
    bool (*isMap)(const Path&) = nullptr;
};

struct Signature {
    std::string_view bytes;
    InputFormat format;
    std::size_t offset = 0;
};

/// Left to choose for itself, it would also try films and 3-D scenes.
Reader oiioAs(const char* format) {
    return [format](const Path& path) { return readWithOiio(path, format); };
}

InputFormat refusalOf(const char* what) {
    return {[what](const Path& /*path*/) -> Document {
        throw std::runtime_error(std::string("it is ") + what + ", which extblur does not read");
    }};
}

/// The first that fits counts.
const std::vector<Signature>& signatures() {
    const InputFormat tiff{&readTiff, ".tif", &describeTiff, &isTiffMap};
    const InputFormat heif{&readHeif, ".heic"};
    static const std::vector<Signature> kSignatures{
        {"II*\0"sv, tiff},
        {"MM\0*"sv, tiff},
        {"II+\0"sv, tiff},
        {"MM\0+"sv, tiff},
        {"DICM", {&readDicom}, 128},
        {"\xFF\xD8", {oiioAs("jpeg"), ".jpg", &describeJpeg}},
        {"\x89PNG", {oiioAs("png"), ".png", &describePng}},
        {"GIF8", {oiioAs("gif"), ".gif", &describeGif}},
        {"v/1\x01", {oiioAs("openexr"), ".exr", &describeExr}},
        {"\0\0\0\x0CjP"sv, {oiioAs("jpeg2000"), ".jp2", &describeJp2, &isJp2Map}},
        {"\xFF\x4F\xFF\x51", {oiioAs("jpeg2000"), ".j2k"}},
        {"#?", {oiioAs("hdr"), ".hdr", &describeRadiance}},
        {"8BPS", {oiioAs("psd")}},
        {"\x01\xDA", {oiioAs("sgi")}},
        {"SDPX", {oiioAs("dpx")}},
        {"XPDS", {oiioAs("dpx")}},
        {"DDS ", refusalOf("a DDS texture")},
        {"WEBP", {&readWebp, ".webp"}, 8},
        {"\x59\xA6\x6A\x95", {&readSunRaster, ".ras"}},
        {"BM", {&readBmp, ".bmp", &describeBmp}},
        {"\xFF\x0A", {&readJxl, ".jxl"}},
        {"\0\0\0\x0CJXL "sv, {&readJxl, ".jxl"}},
        {"SIMPLE  =", {&readFits}},
        {"ftyphe", heif, 4},
        {"ftypavi", heif, 4},
        {"ftypmif", heif, 4},
        {"ftypmsf", heif, 4},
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
        {"P7", {&readPam, ".pam"}}};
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

InputFormat inputFormatOf(const Path& path) {
    const std::string start = startOf(path, 256);
    for (const Signature& signature : signatures()) {
        if (start.compare(std::min(signature.offset, start.size()), signature.bytes.size(),
                          signature.bytes) == 0) {
            return signature.format;
        }
    }
    if (isTarga(start)) return {oiioAs("targa")};
    // Which a TGA may begin with too.
    if (start[0] != 'P') throw std::runtime_error("it is not in a format that extblur reads");
    const char* extension = isAmong(start[1], {'1', '4'})   ? ".pbm"
                            : isAmong(start[1], {'f', 'F'}) ? ".pfm"
                                                            : ".pnm";
    return {&readPnm, extension, &describePnm};
}

}  // namespace

Document readByContent(const Path& path) {
    const InputFormat format = inputFormatOf(path);
    const std::vector<Path> sidecars = sidecarsOf(path);
    const bool isMap = !sidecars.empty() || (format.isMap != nullptr && format.isMap(path));
    Document document = isMap ? readMap(path, sidecars, format.read) : format.read(path);
    if (document.pages.empty()) throw std::runtime_error("it has no picture");
    document.format = format.extension;
    if (format.describe != nullptr) format.describe(contentsOf(path), document);
    return document;
}

}  // namespace extblur
