#include "extblur/optional/heif_items.hpp"

namespace extblur {

// The boxes are those of ISO/IEC 14496-12. Most begin with 4 bytes, whose first is a version that sets the
// width of their numbers.
HeifItems::HeifItems(std::string_view file)
    : boxes_(boxesIn(file)), meta_(boxesIn(boxes_.bodyOf("meta"), 4)) {
    const std::string_view list = meta_.bodyOf("iinf");
    for (const Piece& item : boxesIn(list, bigEndianAt(list, 0, 1) == 0 ? 6 : 8).all) {
        const std::size_t idBytes = bigEndianAt(item.body, 0, 1) < 3 ? 2 : 4;
        types_[bigEndianAt(item.body, 4, idBytes)] =
            item.body.substr(std::min(6 + idBytes, item.body.size()), 4);
    }
    const std::string_view references = meta_.bodyOf("iref");
    const std::size_t idBytes = bigEndianAt(references, 0, 1) == 0 ? 2 : 4;
    for (const Piece& reference : boxesIn(references, 4).all) {
        if (reference.type != "dimg" || types_[bigEndianAt(reference.body, 0, idBytes)] != "grid") continue;
        for (std::size_t at = idBytes + 2; at < reference.body.size(); at += idBytes) {
            tiles_.insert(bigEndianAt(reference.body, at, idBytes));
        }
    }
}

std::string HeifItems::unusualPart() const {
    if (!boxes_.rest.empty() || boxes_.bodyOf("mdat").empty()) return "";
    for (const auto& [id, type] : types_) {
        if (isAmong(type, {"iden", "iovl", "tmap"})) return "derived images";
        if (!isAmong(type, {"hvc1", "av01", "grid", "Exif", "mime", "uri "})) {
            return "an item of type " + inQuotes(type);
        }
    }
    return "";
}

void HeifItems::describe(Document& document) const {
    for (const Piece& box : boxes_.all) {
        if (!isAmong(box.type, {"ftyp", "meta", "mdat", "free"})) {
            document.leaveBehind("its box " + inQuotes(box.type));
        }
    }
    leaveBehindTrailer(boxes_.rest, document);
    for (const auto& [id, type] : types_) {
        if (!isAmong(type, {"hvc1", "av01", "grid", "iden", "Exif", "mime"})) {
            document.leaveBehind(type == "tmap" ? "its depth or gain map" : "its item " + inQuotes(type));
        }
    }
    for (const Piece& property : boxesIn(boxesIn(meta_.bodyOf("iprp")).bodyOf("ipco")).all) {
        if (property.type == "pasp") {
            if (bigEndianAt(property.body, 0, 4) != bigEndianAt(property.body, 4, 4)) {
                document.noteChange("the pixels' shape is dropped");
            }
        } else if (isAmong(property.type, {"clli", "mdcv"})) {
            document.noteChange("its light levels are dropped");
        } else if (!isAmong(property.type, {"hvcC", "av1C", "a1op", "a1lx", "lsel", "ispe", "pixi", "colr",
                                            "irot", "imir", "clap", "auxC"})) {
            document.leaveBehind("its property " + inQuotes(property.type));
        }
    }
}

}  // namespace extblur
