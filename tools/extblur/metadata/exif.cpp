#include "extblur/metadata/exif.hpp"

#include <tiff.h>

namespace extblur {
namespace {

TiffFields cameraFieldsIn(const TiffFields& fields) {
    const TiffField* link = fieldNumbered(TIFFTAG_EXIFIFD, fields);
    return link != nullptr ? link->fields : TiffFields();
}

/// As cameras name Adobe RGB.
void adoptExifColours(const TiffView& tiff, const TiffFields& fields, Traits& traits) {
    constexpr int kGamma = 42240;
    constexpr int kSrgb = 1;
    const TiffFields camera = cameraFieldsIn(fields);
    std::vector<double> points = tiff.valuesOf(TIFFTAG_PRIMARYCHROMATICITIES, fields);
    for (const double value : tiff.valuesOf(TIFFTAG_WHITEPOINT, fields)) points.push_back(value);
    if (traits.primaries || points.size() != 8 || tiff.valueOf(EXIFTAG_COLORSPACE, camera, 0) == kSrgb) {
        return;
    }
    Primaries& primaries = traits.primaries.emplace();
    for (std::size_t i = 0; i < primaries.size(); ++i) {
        primaries[i] = cv::Point2d(points[2 * i], points[2 * i + 1]);
    }
    traits.gamma = tiff.valueOf(kGamma, camera, traits.gamma);
}

}  // namespace

int adoptExif(const TiffView& tiff, const TiffFields& fields, Traits& traits) {
    const Resolution resolution{
        tiff.valueOf(TIFFTAG_XRESOLUTION, fields, 0), tiff.valueOf(TIFFTAG_YRESOLUTION, fields, 0),
        Resolution::unitNumbered(
            static_cast<int>(tiff.valueOf(TIFFTAG_RESOLUTIONUNIT, fields, RESUNIT_INCH)))};
    const bool hasOwn = traits.resolution && traits.resolution->unit != Resolution::Unit::None;
    if (!hasOwn && resolution.x > 0 && resolution.y > 0) traits.resolution = resolution;
    adoptExifColours(tiff, fields, traits);
    return static_cast<int>(tiff.valueOf(TIFFTAG_ORIENTATION, fields, ORIENTATION_TOPLEFT));
}

int addExif(std::string_view block, Traits& traits, const std::string& code) {
    using namespace std::string_view_literals;
    constexpr std::size_t kMostSkipped = 32;
    const std::size_t start = std::min(block.find("II*\0"sv), block.find("MM\0*"sv));
    traits.blocks.push_back({Block::kExif, Bytes(block.substr(start <= kMostSkipped ? start : 0)), code});
    const TiffView tiff(start <= kMostSkipped ? block.substr(start) : "");
    return adoptExif(tiff, tiff.mainFields(), traits);
}

Bytes exifBlockOf(const Traits& traits) {
    const TiffView order("II");
    const auto fraction = [&](double value) {
        const double parts = value == std::round(value) ? 1 : std::clamp(std::floor(1e9 / value), 1.0, 1e6);
        return order.stored(cvRound(std::min(value * parts, 2e9)), 4) + order.stored(cvRound(parts), 4);
    };
    const Resolution resolution = traits.resolution.value_or(Resolution{});
    const Bytes values[] = {order.stored(traits.orientation, 2), fraction(resolution.x),
                            fraction(resolution.y), order.stored(static_cast<int>(resolution.unit), 2)};
    TiffFields fields{{TIFFTAG_ORIENTATION, TIFF_SHORT, values[0]},
                      {TIFFTAG_XRESOLUTION, TIFF_RATIONAL, values[1]},
                      {TIFFTAG_YRESOLUTION, TIFF_RATIONAL, values[2]},
                      {TIFFTAG_RESOLUTIONUNIT, TIFF_SHORT, values[3]}};
    if (!traits.resolution) fields.resize(1);
    return order.blockOf(fields);
}

void resetExifOrientation(Bytes& block) {
    const TiffView tiff(block);
    const auto set = [&](const TiffField& field, std::uint64_t number) {
        const Bytes bytes = tiff.stored(number, field.values.size());
        std::copy(bytes.begin(), bytes.end(), block.begin() + (field.values.data() - block.data()));
    };
    const auto swap = [&](const TiffFields& fields, int across, int down) {
        const TiffField* x = fieldNumbered(across, fields);
        const TiffField* y = fieldNumbered(down, fields);
        if (x == nullptr || y == nullptr) return;
        const std::uint64_t old = tiff.numberIn(x->values);
        set(*x, tiff.numberIn(y->values));
        set(*y, old);
    };
    const TiffFields fields = tiff.mainFields();
    const TiffField* orientation = fieldNumbered(TIFFTAG_ORIENTATION, fields);
    if (orientation == nullptr) return;
    const std::uint64_t old = tiff.numberIn(orientation->values);
    set(*orientation, ORIENTATION_TOPLEFT);
    if (old < ORIENTATION_LEFTTOP || old > ORIENTATION_LEFTBOT) return;
    swap(fields, TIFFTAG_IMAGEWIDTH, TIFFTAG_IMAGELENGTH);
    swap(fields, TIFFTAG_XRESOLUTION, TIFFTAG_YRESOLUTION);
    swap(cameraFieldsIn(fields), EXIFTAG_PIXELXDIMENSION, EXIFTAG_PIXELYDIMENSION);
}

bool wipeExifThumbnail(Bytes& block) {
    const Bytes original = block;
    const TiffView tiff(original);
    if (!(startsWith(block, "II*") || startsWith(block, "MM"))) return false;
    const auto wipe = [&](double at, double count) {
        const auto place = [&](double offset) {
            return block.begin() +
                   static_cast<std::ptrdiff_t>(std::min(offset, static_cast<double>(block.size())));
        };
        std::fill(place(at), place(at + count), '\0');
    };
    for (std::size_t i = 1; i < tiff.directories().size(); ++i) {
        const TiffDirectory& thumbnail = tiff.directories()[i];
        for (const auto& [offsets, counts] : {std::pair(TIFFTAG_JPEGIFOFFSET, TIFFTAG_JPEGIFBYTECOUNT),
                                              {TIFFTAG_STRIPOFFSETS, TIFFTAG_STRIPBYTECOUNTS}}) {
            const std::vector<double> starts = tiff.valuesOf(offsets, thumbnail.fields);
            const std::vector<double> lengths = tiff.valuesOf(counts, thumbnail.fields);
            for (std::size_t j = 0; j < std::min(starts.size(), lengths.size()); ++j) {
                if (starts[j] > 0) wipe(starts[j], lengths[j]);
            }
        }
        wipe(static_cast<double>(thumbnail.linkAt), 4);
    }
    return true;
}

}  // namespace extblur
