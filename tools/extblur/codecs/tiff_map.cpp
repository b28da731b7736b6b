#include "extblur/codecs/tiff_map.hpp"

#include <iterator>
#include <sstream>

#include "extblur/codecs/tiff_samples.hpp"
#include "extblur/holes.hpp"

namespace extblur {
namespace {

enum MapTagNumber : std::uint32_t {
    kModelPixelScale = 33550,
    kIntergraphMatrix = 33920,
    kModelTiepoint = 33922,
    kModelTransformation = 34264,
    kGeoKeyDirectory = 34735,
    kGeoDoubleParams = 34736,
    kGeoAsciiParams = 34737,
    kGdalMetadata = 42112,
    kGdalNoData = 42113,
    kRpcCoefficients = 50844,
    kGeoMetadata = 50909,
};

// Which of these tags the library knows depends on its version, and on what else is in the process. So it is
// asked how each is passed.

std::optional<TiffTag> storedTag(const TiffFile& file, std::uint32_t number) {
    const TIFFField* field = TIFFFindField(file.get(), number, TIFF_ANY);
    if (field == nullptr) return std::nullopt;
    const uchar* values = nullptr;
    std::uint32_t count = 0;
    if (TIFFFieldPassCount(field) == 0) {
        TIFFGetField(file.get(), number, &values);
        if (values != nullptr) count = std::strlen(reinterpret_cast<const char*>(values));
    } else if (TIFFFieldReadCount(field) == TIFF_VARIABLE2) {
        TIFFGetField(file.get(), number, &count, &values);
    } else {
        std::uint16_t shortCount = 0;
        TIFFGetField(file.get(), number, &shortCount, &values);
        count = shortCount;
    }
    if (values == nullptr || count == 0) return std::nullopt;

    const TIFFDataType type = TIFFFieldDataType(field);
    const auto plainTypes = {TIFF_BYTE, TIFF_ASCII, TIFF_UNDEFINED, TIFF_SHORT,
                             TIFF_LONG, TIFF_FLOAT, TIFF_DOUBLE};
    if (std::count(plainTypes.begin(), plainTypes.end(), type) == 0) {
        throw std::runtime_error(
            cv::format("its map's tag %u has type %d, which GeoTIFF does not use", number, type));
    }
    return TiffTag{number, type, {values, values + std::size_t{count} * TIFFDataWidth(type)}};
}

std::string textOfTag(const TiffTag& tag) {
    return {tag.values.begin(), std::find(tag.values.begin(), tag.values.end(), 0)};
}

void storeTag(const TiffFile& file, const TiffTag& tag) {
    const auto type = static_cast<TIFFDataType>(tag.type);
    if (TIFFFindField(file.get(), tag.number, TIFF_ANY) == nullptr) {
        static char name[] = "a map's tag";
        const bool isText = type == TIFF_ASCII;
        const short length = isText ? TIFF_VARIABLE : TIFF_VARIABLE2;
        const TIFFFieldInfo field{
            tag.number, length, length, type, FIELD_CUSTOM, 1, static_cast<uchar>(!isText), name};
        TiffFile::check(TIFFMergeFieldInfo(file.get(), &field, 1) == 0);
    }
    const TIFFField* field = TIFFFindField(file.get(), tag.number, TIFF_ANY);
    if (TIFFFieldPassCount(field) == 0) return file.set(tag.number, textOfTag(tag).c_str());
    const std::size_t count = tag.values.size() / TIFFDataWidth(TIFFFieldDataType(field));
    file.set(tag.number, static_cast<std::uint32_t>(count), tag.values.data());
}

void storeText(const TiffFile& file, std::uint32_t number, const std::string& text) {
    storeTag(file, {number, TIFF_ASCII, {text.c_str(), text.c_str() + text.size() + 1}});
}

double noDataIn(std::string text) {
    std::replace(text.begin(), text.end(), ',', '.');  // GDAL takes either
    char* end = nullptr;
    const double value = std::strtod(text.c_str(), &end);
    if (end == text.c_str() || end[std::strspn(end, " \t\r\n")] != '\0') {
        throw std::runtime_error("its no-data value, '" + text.substr(0, 40) + "', is not a number");
    }
    return value;
}

}  // namespace

MapTraits mapTraitsOf(const TiffFile& file) {
    MapTraits map;
    for (const std::uint32_t number :
         {kModelPixelScale, kIntergraphMatrix, kModelTiepoint, kModelTransformation, kGeoKeyDirectory,
          kGeoDoubleParams, kGeoAsciiParams, kRpcCoefficients, kGeoMetadata}) {
        if (auto tag = storedTag(file, number)) map.position.push_back(std::move(*tag));
    }
    if (const auto tag = storedTag(file, kGdalNoData); tag && !textOfTag(*tag).empty()) {
        map.noData = noDataIn(textOfTag(*tag));
    }
    if (const auto tag = storedTag(file, kGdalMetadata)) map.metadata = textOfTag(*tag);
    map.dropItems("name=\"STATISTICS_");
    map.dropItems("domain=\"IMAGE_STRUCTURE\"");
    return map;
}

void setMapTraits(const TiffFile& file, const MapTraits& map) {
    for (const TiffTag& tag : map.position) storeTag(file, tag);
    if (map.orientation != ORIENTATION_TOPLEFT) file.set(TIFFTAG_ORIENTATION, map.orientation);
    if (!map.metadata.empty()) storeText(file, kGdalMetadata, map.metadata);
    if (map.noData) {
        storeText(file, kGdalNoData, std::isnan(*map.noData) ? "nan" : cv::format("%.17g", *map.noData));
    }
}

void maskNoDataPixels(MapTraits& map, const cv::Mat& image, SampleType type) {
    std::istringstream text(map.item("NODATA_VALUES"));
    const std::vector<std::string> values{std::istream_iterator<std::string>(text), {}};
    if (static_cast<int>(values.size()) != image.channels()) return;  // GDAL passes over it too
    cv::Mat valid = cv::Mat::zeros(image.size(), CV_8U);
    for (int band = 0; band < image.channels(); ++band) {
        valid |= differsFrom(noDataIn(values[band]), someBands(image, band, 1), type);
    }
    addHoles(map, valid);
}

bool isMaskPage(const TiffFile& file) {
    return (file.tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_MASK) != 0;
}

void readMaskPage(const TiffFile& file, std::vector<Picture>& pages) {
    const cv::Size size = file.size();
    const auto owner = std::find_if(pages.rbegin(), pages.rend(),
                                    [&](const Picture& page) { return page.bands.size() == size; });
    if (owner == pages.rend()) {
        throw std::runtime_error(
            cv::format("its mask of %dx%d fits none of its pages", size.width, size.height));
    }
    if (file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL) != 1) {
        throw std::runtime_error("it has a mask for each band");
    }
    addHoles(owner->traits.map, readSamples(file, size, 1, 0) != 0);
}

void writeMaskPage(const TiffFile& file, const Traits& traits) {
    const cv::Mat& mask = traits.map.mask;
    file.set(TIFFTAG_SUBFILETYPE, FILETYPE_MASK | (traits.isPreview ? FILETYPE_REDUCEDIMAGE : 0));
    file.set(TIFFTAG_IMAGEWIDTH, mask.cols);
    file.set(TIFFTAG_IMAGELENGTH, mask.rows);
    file.set(TIFFTAG_SAMPLESPERPIXEL, 1);
    file.set(TIFFTAG_BITSPERSAMPLE, 1);
    file.set(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MASK);
    file.set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    file.set(TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
    file.set(TIFFTAG_ROWSPERSTRIP, TIFFDefaultStripSize(file.get(), 0));
    if (traits.map.orientation != ORIENTATION_TOPLEFT) file.set(TIFFTAG_ORIENTATION, traits.map.orientation);
    for (int y = 0; y < mask.rows; ++y) {
        std::vector<uchar> bits((mask.cols + 7) / 8);
        for (int x = 0; x < mask.cols; ++x) bits[x / 8] |= mask.at<uchar>(y, x) != 0 ? 0x80 >> x % 8 : 0;
        TiffFile::check(TIFFWriteScanline(file.get(), bits.data(), y, 0) == 1);
    }
    TiffFile::check(TIFFWriteDirectory(file.get()) != 0);
}

}  // namespace extblur
