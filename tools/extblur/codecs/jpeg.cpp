// A JPEG's metadata. OpenImageIO takes it apart, and puts only some of it together again. It garbles the end
// of a profile that needs several segments.
#include <utility>

#include "extblur/metadata/containers.hpp"
#include "extblur/metadata/exif.hpp"

namespace extblur {
namespace {

using namespace std::string_view_literals;

/// A kind of segment that is carried over.
struct SegmentKind {
    const char* name;
    std::string_view marker;
    std::string_view start;
};

const SegmentKind kSegmentKinds[] = {{Block::kExif, "\xE1", "Exif\0\0"sv},
                                     {Block::kXmp, "\xE1", "http://ns.adobe.com/xap/1.0/\0"sv},
                                     {Block::kPhotoshop, "\xED", "Photoshop 3.0\0"sv},
                                     {"Photoshop's notes for the web", "\xEC", "Ducky"},
                                     {"a comment", "\xFE", ""}};

const SegmentKind* kindOfSegment(const Piece& segment) {
    for (const SegmentKind& kind : kSegmentKinds) {
        if (segment.type == kind.marker && startsWith(segment.body, kind.start)) return &kind;
    }
    return nullptr;
}

/// From the index of CIPA's Multi-Picture Format. Returns what follows the pictures that it lists.
std::string_view describeFurtherPictures(std::string_view index, std::string_view rest, Document& document) {
    enum { kEntriesTag = 0xB002, kEntryBytes = 16, kPreviewClass = 1 };
    const TiffView tiff(index);
    const TiffFields fields = tiff.mainFields();
    const TiffField* list = fieldNumbered(kEntriesTag, fields);
    // Editors leave the index behind when they drop the pictures.
    if (list == nullptr || rest.empty()) return rest;
    const auto restAt = static_cast<std::uint64_t>(rest.data() - index.data());
    std::uint64_t end = restAt;
    for (std::size_t at = kEntryBytes; at + kEntryBytes <= list->values.size(); at += kEntryBytes) {
        const auto word = [&](std::size_t i) { return tiff.numberIn(list->values.substr(at + 4 * i, 4)); };
        if ((word(0) >> 16U & 0xFFU) != kPreviewClass) document.noteChange("its second picture is dropped");
        end = std::max(end, word(2) + word(1));
    }
    return rest.substr(std::min<std::uint64_t>(end - restAt, rest.size()));
}

Bytes jpegSegment(std::string_view marker, const Bytes& body) {
    return "\xFF" + Bytes(marker) + bigEndian(2 + body.size(), 2) + body;
}

Bytes profileSegments(const std::vector<uchar>& profile) {
    constexpr std::size_t kPartBytes = 65519;
    const Bytes whole(profile.begin(), profile.end());
    const std::size_t count = (whole.size() + kPartBytes - 1) / kPartBytes;
    if (count > UINT8_MAX) throw std::runtime_error("a JPEG holds a colour profile of at most 16 MB");
    Bytes segments;
    for (std::size_t i = 0; i < count; ++i) {
        segments += jpegSegment("\xE2", Bytes("ICC_PROFILE\0"sv) + bigEndian(i + 1, 1) + bigEndian(count, 1) +
                                            whole.substr(i * kPartBytes, kPartBytes));
    }
    return segments;
}

}  // namespace

void describeJpeg(std::string_view file, Document& document) {
    Traits& traits = document.pages.front().traits;
    const Pieces segments = jpegSegmentsOf(file);
    std::string_view rest = segments.rest;
    for (const Piece& segment : segments.all) {
        const std::string_view title = segment.body.substr(0, segment.body.find('\0'));
        if (const SegmentKind* kind = kindOfSegment(segment)) {
            const std::string_view bytes = segment.body.substr(kind->start.size());
            if (kind == kSegmentKinds) {
                addExif(bytes, traits);
            } else {
                traits.blocks.push_back({kind->name, Bytes(bytes)});
            }
        } else if (segment.type == "\xE2" && startsWith(segment.body, "MPF\0"sv)) {
            rest = describeFurtherPictures(segment.body.substr(4), segments.rest, document);
        } else if (bigEndianAt(segment.type, 0, 1) / 16 == 0xE && !startsWith(title, "Adobe") &&
                   !isAmong(title, {"JFIF", "JFXX", "ICC_PROFILE"})) {
            document.leaveBehind("its segment " + inQuotes(title));
        }
    }
    leaveBehindTrailer(rest, document);
}

Bytes encodeJpeg(const std::string& extension, const Document& document) {
    Bytes ours;
    for (const Block& block : document.pages.front().traits.blocks) {
        for (const SegmentKind& kind : kSegmentKinds) {
            if (block.name == kind.name) ours += jpegSegment(kind.marker, Bytes(kind.start) + block.bytes);
        }
    }
    ours += profileSegments(document.pages.front().traits.profile);
    const Bytes encoded = encodeWithOiio(extension, document);
    Bytes file = encoded.substr(0, 2);
    for (const Piece& segment : jpegSegmentsOf(encoded).all) {
        if (segment.type != "\xE0") file += std::exchange(ours, {});  // JFIF comes first
        if (segment.type == "\xDA") return file.append(encoded, segment.whole.data() - encoded.data());
        if (kindOfSegment(segment) == nullptr) file += segment.whole;
    }
    throw std::runtime_error("the JPEG encoder failed");
}

}  // namespace extblur
