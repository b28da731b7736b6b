#include "extblur/map_traits.hpp"

namespace extblur {
namespace {

constexpr std::string_view kItemEnd = "</Item>";

/// Places in the metadata.
struct ItemPlace {
    std::size_t start;
    std::size_t value;
    std::size_t valueEnd;
};

std::optional<ItemPlace> findItem(std::string_view text, std::string_view attribute, std::size_t from) {
    for (std::size_t start = text.find("<Item", from); start != text.npos; start = text.find("<Item", from)) {
        const std::size_t tagEnd = text.find('>', start);
        if (tagEnd == text.npos) break;
        from = tagEnd + 1;
        if (text[tagEnd - 1] == '/' || text.substr(start, tagEnd - start).find(attribute) == text.npos) {
            continue;
        }
        const std::size_t valueEnd = text.find(kItemEnd, from);
        if (valueEnd == text.npos) break;
        return ItemPlace{start, from, valueEnd};
    }
    return std::nullopt;
}

}  // namespace

std::string MapTraits::item(const std::string& name) const {
    const auto place = findItem(metadata, "name=\"" + name + "\"", 0);
    return place ? metadata.substr(place->value, place->valueEnd - place->value) : "";
}

void MapTraits::dropItems(const std::string& attribute) {
    std::string kept;
    std::size_t from = 0;
    while (const auto place = findItem(metadata, attribute, from)) {
        kept += metadata.substr(from, place->start - from);
        from = place->valueEnd + kItemEnd.size();
    }
    metadata = kept + metadata.substr(from);
}

}  // namespace extblur
