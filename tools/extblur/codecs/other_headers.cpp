// What the headers of JPEG 2000, BMP and Radiance say and OpenImageIO does not pass on.
#include <cstdio>

#include "extblur/metadata/containers.hpp"

namespace extblur {
namespace {

/// GeoJP2's or GMLJP2's.
bool isPositionBox(const Piece& box) {
    return (box.type == "uuid" && startsWith(box.body, "\xB1\x4B\xF8\xBD")) ||
           (box.type == "asoc" && startsWith(boxesIn(box.body).bodyOf("lbl "), "gml.data"));
}

}  // namespace

bool isJp2Map(const Path& path) {
    const Bytes file = contentsOf(path);
    const Pieces boxes = boxesIn(file);
    return std::any_of(boxes.all.begin(), boxes.all.end(), &isPositionBox);
}

void describeJp2(std::string_view file, Document& document) {
    const Pieces boxes = boxesIn(file);
    for (const Piece& box : boxes.all) {
        if (!isAmong(box.type, {"jP  ", "ftyp", "rreq", "jp2h", "jp2c", "free"}) && !isPositionBox(box)) {
            document.leaveBehind("its box " + inQuotes(box.type));
        }
    }
    const std::string_view resolutions = boxesIn(boxes.bodyOf("jp2h")).bodyOf("res ");
    for (const Piece& box : boxesIn(resolutions).all) {
        const auto perCentimetre = [&](std::size_t axis) {
            const auto part = [&](std::size_t at) {
                return static_cast<double>(bigEndianAt(box.body, 4 * axis + at, 2));
            };
            const auto exponent = static_cast<std::int8_t>(bigEndianAt(box.body, 8 + axis, 1));
            return part(0) / std::max(part(2), 1.0) * std::pow(10, exponent - 2);
        };
        document.pages.front().traits.resolution = {perCentimetre(1), perCentimetre(0),
                                                    Resolution::Unit::Centimetre};
    }
    leaveBehindTrailer(boxes.rest, document);
}

void describeBmp(std::string_view file, Document& document) {
    enum { kHeaderBytesAt = 14, kVersion4Bytes = 108, kSpaceAt = 70, kCalibrationBytes = 48 };
    if (bigEndianAt(file, kHeaderBytesAt, 1) < kVersion4Bytes ||
        file.size() < kHeaderBytesAt + kVersion4Bytes) {
        return;
    }
    const bool isCalibrated =
        bigEndianAt(file, kSpaceAt, 4) == 0 &&
        file.substr(kSpaceAt + 4, kCalibrationBytes).find_first_not_of('\0') != file.npos;
    if (isCalibrated || isAmong(file.substr(kSpaceAt, 4), {"DEBM", "KNIL"})) {
        document.noteChange("the colour profile is dropped");
    }
}

void describeRadiance(std::string_view file, Document& document) {
    Traits& traits = document.pages.front().traits;
    const std::string_view header = file.substr(0, file.find("\n\n") + 1);
    for (std::size_t at = header.find('\n') + 1, end = 0; at < header.size(); at = end) {
        end = header.find('\n', at) + 1;
        const Bytes line(header.substr(at, end - at));
        const std::string key = line.substr(0, line.find('='));
        Primaries p;
        if (std::sscanf(line.c_str(), "PRIMARIES=%f%f%f%f%f%f%f%f", &p[0].x, &p[0].y, &p[1].x, &p[1].y,
                        &p[2].x, &p[2].y, &p[3].x, &p[3].y) == 8) {
            traits.primaries = p;
            traits.blocks.push_back({"", line, key, Block::Role::Levels});
        } else if (key == "PIXASPECT") {
            traits.blocks.push_back({"the pixels' shape", line, key, Block::Role::Layout});
        } else if (isAmong(key, {"EXPOSURE", "COLORCORR"})) {
            const bool isOne = key == "EXPOSURE" && std::atof(&line[key.size() + 1]) == 1;
            traits.blocks.push_back({isOne ? "" : "its exposure", line, key, Block::Role::Levels});
        } else if (key != "FORMAT") {
            traits.blocks.push_back({"the notes in its header", line});
        }
    }
}

Bytes encodeRadiance(const std::string& extension, const Document& document) {
    Bytes file = encodeWithOiio(extension, document);
    for (const Block& block : document.pages.front().traits.blocks) {
        file.insert(file.find("\n\n") + 1, block.bytes);
    }
    return file;
}

}  // namespace extblur
