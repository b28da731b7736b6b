#include "extblur/metadata/records.hpp"

#include "extblur/metadata/containers.hpp"
#include "extblur/metadata/exif.hpp"

namespace extblur {
namespace {

void removeXmpThumbnails(Bytes& text) {
    for (const std::string name : {"xmp:Thumbnails", "xap:Thumbnails"}) {
        const std::string closing = "</" + name + ">";
        const std::size_t begin = text.find("<" + name);
        const std::size_t end = text.find(closing, begin);
        if (end != text.npos) text.erase(begin, end + closing.size() - begin);
    }
}

/// Returns whether the resources are whole.
bool removePhotoshopThumbnails(Bytes& resources) {
    enum { kOldThumbnail = 1033, kThumbnail = 1036 };
    std::size_t at = 0;
    while (at < resources.size() && resources.compare(at, 4, "8BIM") == 0) {
        const std::size_t lengthAt = at + 8 + bigEndianAt(resources, at + 6, 1) / 2 * 2;  // after its name
        const std::size_t end = lengthAt + 4 + (bigEndianAt(resources, lengthAt, 4) + 1) / 2 * 2;
        if (end > resources.size() + 1) return false;
        if (isAmong(bigEndianAt(resources, at + 4, 2), {kOldThumbnail, kThumbnail})) {
            resources.erase(at, end - at);
        } else {
            at = end;
        }
    }
    return resources.find_first_not_of('\0', at) == resources.npos;
}

/// Such as the preview in a maker's note. Returns whether each had an end.
bool wipeJpegs(Bytes& bytes) {
    for (std::size_t at = 0; (at = bytes.find("\xFF\xD8\xFF", at)) != bytes.npos; ++at) {
        if (!isAmong(bigEndianAt(bytes, at + 3, 1), {0xC0, 0xC4, 0xDB, 0xE0, 0xE1, 0xEE, 0xFE})) continue;
        const Pieces jpeg = jpegSegmentsOf(std::string_view(bytes).substr(at));
        if (jpeg.all.back().type != "\xD9") return false;
        std::fill_n(&bytes[at], bytes.size() - at - jpeg.rest.size(), '\0');
    }
    return true;
}

void resetXmpOrientation(Bytes& text) {
    const std::string name = "tiff:Orientation";
    const std::size_t at = text.find(name);
    const std::size_t digit = at == text.npos ? at : text.find_first_not_of("=>\"' \t\r\n", at + name.size());
    if (digit != text.npos && text[digit] >= '2' && text[digit] <= '8') text[digit] = '1';
}

}  // namespace

bool removePreviews(Block& block) {
    Bytes& bytes = block.bytes;
    if (block.name == Block::kExif && !wipeExifThumbnail(bytes)) return false;
    if (block.name == Block::kPhotoshop && !removePhotoshopThumbnails(bytes)) return false;
    if (block.name == Block::kXmp) removeXmpThumbnails(bytes);
    // How a PNG begins, and in Base64 a JPEG or a PNG.
    for (const char* start : {"\x89PNG\r\n", "/9j/4", "/9j/2", "iVBORw0KGgo"}) {
        if (bytes.find(start) != bytes.npos) return false;
    }
    return wipeJpegs(bytes);
}

void resetOrientation(Block& block) {
    if (block.name == Block::kExif) resetExifOrientation(block.bytes);
    resetXmpOrientation(block.bytes);  // Exif and Photoshop's resources may have a copy of XMP
}

}  // namespace extblur
