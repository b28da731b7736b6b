#include "extblur/sidecars.hpp"

namespace extblur {
namespace {

bool isOrdinaryFile(const Path& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored);
}

Path auxiliaryOf(const Path& path) {
    return path.string() + ".aux.xml";
}

std::string textIfAny(const Path& path) {
    const std::vector<uchar> bytes = isOrdinaryFile(path) ? contentsOf(path) : std::vector<uchar>();
    return {bytes.begin(), bytes.end()};
}

/// Whether `text` names a no-data value other than the known one.
bool hasOtherNoData(const std::string& text, std::optional<double> known) {
    const std::string element = "<NoDataValue";
    for (std::size_t at = text.find(element); at != text.npos; at = text.find(element, at + 1)) {
        const double value = std::strtod(&text[text.find('>', at) + 1], nullptr);
        const bool isKnown = known && (value == *known || std::abs(value / *known - 1) < 1e-6 ||
                                       (std::isnan(value) && std::isnan(*known)));
        if (!isKnown) return true;
    }
    return false;
}

}  // namespace

Path positionSidecarOf(const Path& path) {
    const std::string text = textIfAny(auxiliaryOf(path));
    for (const char* element : {"<SRS", "<GeoTransform", "<GCPList"}) {
        if (text.find(element) != text.npos) return auxiliaryOf(path);
    }
    std::vector<std::string> extensions{".wld", ".tab", ".rpb"};
    if (const std::string own = cv::toLowerCase(path.extension().string()); own.size() > 2) {
        // The world file of a .tif is a .tfw or a .tifw.
        extensions.insert(extensions.begin(), {own.substr(0, 2) + own.back() + "w", own + "w"});
    }
    for (const std::string& extension : extensions) {
        for (const std::string& spelling : {extension, cv::toUpperCase(extension)}) {
            Path sidecar = Path(path).replace_extension(spelling);
            // Other programs' tables have MapInfo's extension too.
            if (isOrdinaryFile(sidecar) && (extension != ".tab" || startOf(sidecar, 1) == "!")) {
                return sidecar;
            }
        }
    }
    return {};
}

void checkSidecarsMarkNoHoles(const Path& path, const Document& document) {
    Path sidecar = path.string() + ".msk";
    if (!isOrdinaryFile(sidecar)) {
        sidecar = auxiliaryOf(path);
        if (!hasOtherNoData(textIfAny(sidecar), document.pages.front().traits.map.noData)) return;
    }
    throw std::runtime_error("its no-data is marked in " + sidecar.filename().string() +
                             ", and could not be left out; gdal_translate -of COG joins the two files");
}

}  // namespace extblur
