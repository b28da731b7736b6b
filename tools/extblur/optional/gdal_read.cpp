#include "extblur/holes.hpp"
#include "extblur/optional/gdal.hpp"
#include "extblur/sidecars.hpp"
#include "extblur/transparency.hpp"

namespace extblur {
namespace {

SampleType sampleTypeOfBand(GDALRasterBandH band) {
    using Kind = SampleType::Kind;
    const GDALDataType type = GDALGetRasterDataType(band);
    const bool isReal = GDALDataTypeIsFloating(type) != 0;
    const int width = GDALGetDataTypeSizeBits(type);
    if (GDALDataTypeIsComplex(type) != 0 || (!isReal && width == 64)) {
        throw std::runtime_error(
            cv::format("its samples are %s, which cannot be filtered",
                       GDALDataTypeIsComplex(type) != 0 ? "complex numbers" : "64-bit integers"));
    }
    const int bits = std::atoi(metadataItem(band, "NBITS").c_str());
    if (isReal) return {Kind::Real, bits == 16 ? bits : width};
    if (GDALDataTypeIsSigned(type) != 0 || metadataItem(band, "PIXELTYPE") == "SIGNEDBYTE") {
        return {Kind::Signed, width};
    }
    return {Kind::Unsigned, bits > 0 ? bits : width};
}

std::string driverNameOf(const Dataset& dataset) {
    return GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get()));
}

cv::Size sizeOfDataset(GDALDatasetH dataset) {
    return {GDALGetRasterXSize(dataset), GDALGetRasterYSize(dataset)};
}

cv::Mat samplesOf(GDALDatasetH dataset, std::vector<int> numbers, SampleType type) {
    const int count = static_cast<int>(numbers.size());
    cv::Mat image(sizeOfDataset(dataset), CV_MAKETYPE(type.depth(), count));
    const auto bytes = [](std::size_t size) { return static_cast<GSpacing>(size); };
    checkGdal(GDALDatasetRasterIOEx(dataset, GF_Read, 0, 0, image.cols, image.rows, image.data, image.cols,
                                    image.rows, gdalTypeOf(Picture{image}.storedType()), count,
                                    numbers.data(), bytes(image.elemSize()), bytes(image.step),
                                    bytes(image.elemSize1()), nullptr) == CE_None);
    // Before version 3.7, GDAL gives signed bytes as unsigned ones.
    if (type.kind == SampleType::Kind::Signed && type.bits == 8) {
        for (double& value : cv::Mat_<double>(image.reshape(1))) value -= value > 127 ? 256 : 0;
    }
    return image;
}

cv::Mat maskOfBand(GDALRasterBandH band) {
    cv::Mat mask(GDALGetRasterBandYSize(band), GDALGetRasterBandXSize(band), CV_8U);
    transferBand(GF_Read, GDALGetMaskBand(band), mask);
    return mask != 0;
}

/// Where a band's samples do not have its no-data value. Asked directly, GDAL gives a stored mask instead if
/// there is one, and before version 3.7 misses a negative byte.
cv::Mat whereBandHasData(GDALDatasetH dataset, int number, double noData, const cv::Mat& known) {
    const SampleType type = sampleTypeOfBand(GDALGetRasterBand(dataset, number));
    const cv::Mat samples = known.empty() ? samplesOf(dataset, {number}, type) : known;
    const Dataset copy = datasetInMemory(samples.size(), 1, gdalTypeOf(type));
    GDALRasterBandH band = GDALGetRasterBand(copy.get(), 1);
    transferBand(GF_Write, band, samples);
    GDALSetRasterNoDataValue(band, noData);
    return maskOfBand(band);
}

void readHoles(const MapSource& source, Picture& page, Document& document) {
    MapTraits& map = page.traits.map;
    std::vector<cv::Mat> hasData;
    bool isOneValue = true;
    for (std::size_t i = 0; i < source.dataBands.size(); ++i) {
        GDALRasterBandH band = GDALGetRasterBand(source.dataset.get(), source.dataBands[i]);
        const int flags = GDALGetMaskFlags(band);
        if (flags == 0 || (i == 0 && (flags & GMF_PER_DATASET) != 0 && (flags & GMF_ALPHA) == 0)) {
            map.mask = inBoth(map.mask, maskOfBand(band));
        }
        if (flags == 0 && source.dataBands.size() > 1) document.noteChange("the bands' masks became one");
        int hasValue = 0;
        const double value = GDALGetRasterNoDataValue(band, &hasValue);
        // A colour is no value of one band, and a palette's own transparent entry has become alpha.
        if (hasValue == 0 || flags == (GMF_NODATA | GMF_PER_DATASET) ||
            (!map.hasOwnNumbers && source.alone && !page.alpha.empty())) {
            continue;
        }
        isOneValue = isOneValue &&
                     (!map.noData || value == *map.noData || (std::isnan(value) && std::isnan(*map.noData)));
        map.noData = value;
        hasData.push_back(
            whereBandHasData(source.dataset.get(), source.dataBands[i], value,
                             map.hasOwnNumbers ? someBands(page.bands, static_cast<int>(i), 1) : cv::Mat()));
    }
    if (std::any_of(hasData.begin(), hasData.end(), &isZeroAnywhere)) map.hasData = joined(hasData);
    if (map.noData && !(map.hasOwnNumbers && isOneValue && hasData.size() == source.dataBands.size())) {
        document.noteChange(map.hasOwnNumbers ? "the bands' no-data values became one mask"
                                              : "its numbers became colours, and its no-data value a mask");
        turnNoDataIntoMask(map);
    }
}

cv::Mat coloursOfPalette(GDALColorTableH palette, const cv::Mat& indices) {
    cv::Mat_<cv::Vec3b> colours(indices.size());
    const cv::Mat_<int> numbers = indices;
    std::transform(numbers.begin(), numbers.end(), colours.begin(), [&](int index) {
        const GDALColorEntry* entry = GDALGetColorEntry(palette, index);
        return entry == nullptr ? cv::Vec3b() : cv::Vec3b(cv::Vec3s(entry->c1, entry->c2, entry->c3));
    });
    return colours;
}

/// gdalwarp's opaque is 255, but the largest number for 16 bits. Transparent is always 0.
void readAlphaOfMap(MapSource& source, Picture& page) {
    GDALDatasetH dataset = source.dataset.get();
    const SampleType type = sampleTypeOfBand(GDALGetRasterBand(dataset, source.alphaBand));
    const cv::Mat alpha = samplesOf(dataset, {source.alphaBand}, type);
    source.opaque =
        alpha.depth() <= CV_16U && type.bits % 8 == 0 ? type.most() : cv::norm(alpha, cv::NORM_INF);
    cv::Mat share;
    alpha.convertTo(share, CV_64F, source.opaque > 0 ? 1 / source.opaque : 0);
    page.alpha = fromReal(share, page.bands.depth());
    page.traits.bandsAfterAlpha = GDALGetRasterCount(dataset) - source.alphaBand;
}

/// With the numbers that GDAL gives, whatever their width.
Picture pixelsOfMap(MapSource& source, Document& document) {
    GDALDatasetH dataset = source.dataset.get();
    GDALRasterBandH first = GDALGetRasterBand(dataset, 1);
    const SampleType type = sampleTypeOfBand(first);
    Picture page{samplesOf(dataset, source.dataBands, type)};
    Traits& traits = page.traits;
    if (page.storedType().kind != type.kind || page.storedType().bits != type.bits) traits.stored = type;
    const GDALColorInterp meaning = GDALGetRasterColorInterpretation(first);
    if (meaning == GCI_RedBand && page.bands.channels() >= 3) traits.model = Model::Rgb;
    if (meaning == GCI_CyanBand && page.bands.channels() >= 4) traits.model = Model::Cmyk;
    traits.map.isZeroWhite = metadataItem(dataset, "MINISWHITE") == "YES" && type.bits > 1;
    if (GDALColorTableH palette = GDALGetRasterColorTable(first);
        palette != nullptr && !traits.map.isZeroWhite) {
        const cv::Mat colours = coloursOfPalette(palette, someBands(page.bands, 0, 1));
        const bool isGrey =
            type.bits == 1 && cv::norm(someBands(colours, 0, 2), someBands(colours, 1, 2)) == 0;
        traits.model = isGrey ? Model::Grey : Model::Rgb;
        if (page.bands.channels() > 1) document.noteChange("the bands beside its palette are dropped");
        page.bands = someBands(colours, 0, page.colourBands());
        traits.stored.reset();
        traits.map.hasOwnNumbers = false;
    }
    if (source.alphaBand > 0) readAlphaOfMap(source, page);
    if (const std::string space = metadataItem(dataset, "SOURCE_COLOR_SPACE");
        !isAmong(space, {"", "YCbCr"})) {
        document.noteChange(space + " became RGB");
    }
    std::string profile = metadataItem(dataset, "SOURCE_ICC_PROFILE", "COLOR_PROFILE");
    traits.profile.assign(profile.c_str(), profile.c_str() + profile.size() + 1);
    traits.profile.resize(CPLBase64DecodeInPlace(traits.profile.data()));
    return page;
}

MapSource sourceOf(const Dataset& dataset, const std::vector<Path>& sidecars) {
    MapSource source{dataset, driverNameOf(dataset) == "GTiff"};
    bool hasStoredOverviews = source.isTiff;  // other drivers make them up
    for (const Path& sidecar : sidecars) {
        hasStoredOverviews = hasStoredOverviews || hasOverviews(sidecar);
        if (isWorldFile(sidecar)) source.worldFile = contentsOf(sidecar);
    }
    for (int number = 1; number <= GDALGetRasterCount(dataset.get()); ++number) {
        const GDALColorInterp meaning =
            GDALGetRasterColorInterpretation(GDALGetRasterBand(dataset.get(), number));
        if (meaning == GCI_AlphaBand && number > 1 && source.alphaBand == 0) {
            source.alphaBand = number;
        } else {
            source.dataBands.push_back(number);
        }
    }
    GDALRasterBandH first = GDALGetRasterBand(dataset.get(), 1);
    const cv::Size size = sizeOfDataset(dataset.get());
    for (int i = 0; hasStoredOverviews && i < GDALGetOverviewCount(first); ++i) {
        GDALRasterBandH level = GDALGetOverview(first, i);
        if (level == nullptr) continue;
        source.overviewFactors.push_back(
            std::max(2, GDALComputeOvFactor(GDALGetRasterBandXSize(level), size.width,
                                            GDALGetRasterBandYSize(level), size.height)));
    }
    return source;
}

/// Not counting what the file's own blocks say, or what any GeoTIFF does.
bool hasItems(const MapSource& source) {
    for (CSLConstList item = GDALGetMetadata(source.dataset.get(), ""); item != nullptr && *item != nullptr;
         ++item) {
        const bool isOwn = source.alone && CSLFindString(GDALGetMetadata(source.alone.get(), ""), *item) >= 0;
        if (!isOwn && !startsWith(*item, "AREA_OR_POINT") && !startsWith(*item, "TIFFTAG_")) return true;
    }
    return false;
}

/// A table that only counts pixels is a histogram.
bool hasClasses(GDALRasterBandH band) {
    GDALRasterAttributeTableH table = GDALGetDefaultRAT(band);
    return GDALGetRasterCategoryNames(band) != nullptr ||
           (table != nullptr &&
            GDALRATGetColumnCount(table) > (GDALRATGetColOfUsage(table, GFU_PixelCount) >= 0 ? 1 : 0));
}

void addMapTraits(MapSource source, Picture& page, Document& document) {
    MapTraits& map = page.traits.map;
    GDALDatasetH dataset = source.dataset.get();
    double transform[6];
    map.hasPosition = GDALGetGeoTransform(dataset, transform) == CE_None || GDALGetGCPCount(dataset) > 0 ||
                      GDALGetMetadata(dataset, "RPC") != nullptr || GDALGetSpatialRef(dataset) != nullptr;
    for (const int number : source.dataBands) {
        GDALRasterBandH band = GDALGetRasterBand(dataset, number);
        map.hasBandMetadata = map.hasBandMetadata || GDALGetRasterScale(band, nullptr) != 1 ||
                              GDALGetRasterOffset(band, nullptr) != 0 ||
                              *GDALGetRasterUnitType(band) != '\0' || *GDALGetDescription(band) != '\0';
        if (hasClasses(band)) document.noteChange("the table of its classes is dropped");
    }
    if (map.hasBandMetadata && !map.hasOwnNumbers) {
        document.noteChange("its numbers became colours, without their scale or name");
    }
    map.hasMetadata = hasItems(source);
    readHoles(source, page, document);
    map.source = std::make_shared<const MapSource>(std::move(source));
}

/// A TIFF's pages are subdatasets, but only the file as a whole has sidecars.
std::vector<Dataset> pagesOfMap(const std::string& name, const Dataset& file) {
    std::vector<std::string> names;
    for (CSLConstList item = GDALGetMetadata(file.get(), "SUBDATASETS"); item != nullptr && *item != nullptr;
         ++item) {
        const char* value = std::strchr(*item, '=') + 1;
        if (startsWith(value, "GTIFF_DIR:")) names.emplace_back(value);
    }
    names.resize(std::max<std::size_t>(names.size(), 1));
    names.front() = name;
    std::vector<Dataset> pages;
    for (const std::string& page : names) {
        Dataset dataset = pages.empty() ? file : openDataset(page);
        if (dataset && metadataItem(dataset.get(), "SOURCE_COLOR_SPACE") == "CMYK") {
            dataset = openDataset("GTIFF_RAW:" + page);
        }
        checkGdal(pages.emplace_back(dataset) != nullptr);
    }
    return pages;
}

/// GDAL would do without it, in silence.
void checkXmlOf(const Path& sidecar) {
    if (sidecar.extension() != ".xml" || !isDerived(sidecar) || std::filesystem::is_empty(sidecar)) return;
    if (!CPLXMLTreeCloser(CPLParseXMLFile(sidecar.string().c_str()))) {
        throw std::runtime_error(sidecar.filename().string() + " is damaged: " + CPLGetLastErrorMsg());
    }
}

/// For pages whose pixels another codec has read.
void addSidecars(const Path& path, MapSource source, Document& document) {
    const std::string name = "/vsimem/extblur-input";
    setContents(name, contentsOf(path));
    source.alone = openDataset(name);
    VSIUnlink(name.c_str());
    checkGdal(source.alone != nullptr);
    const SampleType type = sampleTypeOfBand(GDALGetRasterBand(source.dataset.get(), 1));
    for (Picture& page : document.pages) {
        if (page.bands.size() != sizeOfDataset(source.dataset.get())) {
            throw std::runtime_error("its sidecars are for a picture of another size");
        }
        page.traits.map.hasOwnNumbers = page.bands.channels() == static_cast<int>(source.dataBands.size()) &&
                                        type.bits == page.storedType().bits;
        addMapTraits(source, page, document);
    }
}

}  // namespace

Document readMap(const Path& path, const std::vector<Path>& sidecars, const Reader& read) {
    for (const Path& sidecar : sidecars) checkXmlOf(sidecar);
    const std::string name = std::filesystem::absolute(path).string();
    const Dataset file = openDataset(name);
    checkGdal(file != nullptr);
    if (!isAmong(driverNameOf(file), {"GTiff", "JP2OpenJPEG", "PNM"})) {
        Document document = read(path);
        addSidecars(path, sourceOf(file, sidecars), document);
        return document;
    }
    const std::vector<Dataset> pages = pagesOfMap(name, file);
    SizeLimit limit;
    for (const Dataset& page : pages) {
        limit.add(GDALGetRasterXSize(page.get()), GDALGetRasterYSize(page.get()),
                  GDALGetRasterCount(page.get()));
    }
    Document document;
    for (const Dataset& dataset : pages) {
        MapSource source = sourceOf(dataset, sidecars);
        if (pages.size() > 1 && !source.overviewFactors.empty()) {  // GDAL cannot tell whose they are
            source.overviewFactors.clear();
            document.noteChange("the pages' overviews are dropped");
        }
        Picture& page = document.pages.emplace_back(pixelsOfMap(source, document));
        addMapTraits(std::move(source), page, document);
    }
    return document;
}

}  // namespace extblur
