#include "extblur/codecs/exif.hpp"

#include <OpenImageIO/tiffutils.h>

namespace extblur {

Exif exifIn(const std::vector<uchar>& block) {
    using namespace std::string_view_literals;
    constexpr std::size_t kMostSkipped = 10;
    constexpr std::size_t kHeaderBytes = 8;
    const std::string_view bytes(reinterpret_cast<const char*>(block.data()), block.size());
    const std::size_t start = std::min(bytes.find("II*\0"sv), bytes.find("MM\0*"sv));
    if (start > kMostSkipped || block.size() <= start + kHeaderBytes) return {};
    OIIO::ImageSpec spec;
    OIIO::decode_exif(OIIO::cspan<uint8_t>(block.data() + start, block.size() - start), spec);
    return exifIn(spec);
}

Exif exifIn(const OIIO::ImageSpec& spec) {
    Exif exif{spec.get_int_attribute("Orientation", 1)};
    const int unit = spec.get_int_attribute("ResolutionUnit", static_cast<int>(Resolution::Unit::Inch));
    const Resolution resolution{spec.get_float_attribute("XResolution"),
                                spec.get_float_attribute("YResolution"), Resolution::unitNumbered(unit)};
    if (resolution.x > 0 && resolution.y > 0) exif.resolution = resolution;
    return exif;
}

std::vector<uchar> exifBlockOf(const Resolution& resolution) {
    OIIO::ImageSpec spec;
    spec.attribute("XResolution", static_cast<float>(resolution.x));
    spec.attribute("YResolution", static_cast<float>(resolution.y));
    spec.attribute("ResolutionUnit", static_cast<int>(resolution.unit));
    std::vector<char> block;
    OIIO::encode_exif(spec, block);
    return {block.begin(), block.end()};
}

}  // namespace extblur
