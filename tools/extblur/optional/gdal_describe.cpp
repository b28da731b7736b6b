#include "extblur/optional/gdal_describe.hpp"

#include "extblur/holes.hpp"

namespace extblur {
namespace {

/// Copies the items that still hold to a dataset or a band that lacks any, in all domains or all but the main
/// one.
void copyItems(GDALMajorObjectH from, const MapSource& source, GDALMajorObjectH to, bool withRecords,
               bool withMain) {
    const auto has = [](GDALMajorObjectH object, const char* domain, const char* item) {
        return object != nullptr && CSLFindString(GDALGetMetadata(object, domain), item) >= 0;
    };
    const CPLStringList domains(GDALGetMetadataDomainList(from));
    for (int i = 0; i < domains.size(); ++i) {
        const char* domain = domains[i];
        // A TIFF's records go with its blocks.
        if (isAmong<std::string_view>(domain,
                                      {"IMAGE_STRUCTURE", "SUBDATASETS", "DERIVED_SUBDATASETS", "OVERVIEWS",
                                       "COLOR_PROFILE", "JPEG2000", "xml:gml.root-instance"}) ||
            ((!withRecords || source.isTiff) &&
             isAmong<std::string_view>(domain, {"EXIF", "xml:XMP", "xml:IPTC"}))) {
            continue;
        }
        CPLStringList kept;
        bool isAnyLacking = false;
        for (CSLConstList item = GDALGetMetadata(from, domain); item != nullptr && *item != nullptr; ++item) {
            if (has(source.alone.get(), domain, *item) || startsWith(*item, "STATISTICS_") ||
                (!withRecords && startsWith(*item, "EXIF_"))) {
                continue;
            }
            kept.AddString(*item);
            isAnyLacking = isAnyLacking || !has(to, domain, *item);
        }
        if (isAnyLacking && (withMain || *domain != '\0')) {
            checkGdal(GDALSetMetadata(to, kept.List(), domain) == CE_None);
        }
    }
}

void copyPosition(GDALDatasetH from, GDALDatasetH to) {
    double transform[6];
    if (GDALGetGeoTransform(from, transform) == CE_None) {
        checkGdal(GDALSetGeoTransform(to, transform) == CE_None);
    }
    if (OGRSpatialReferenceH system = GDALGetSpatialRef(from)) {
        checkGdal(GDALSetSpatialRef(to, system) == CE_None);
    }
    if (const int count = GDALGetGCPCount(from); count > 0) {
        checkGdal(GDALSetGCPs2(to, count, GDALGetGCPs(from), GDALGetGCPSpatialRef(from)) == CE_None);
    }
}

void copyBandMeaning(GDALRasterBandH from, GDALRasterBandH to) {
    if (const double scale = GDALGetRasterScale(from, nullptr); scale != 1) GDALSetRasterScale(to, scale);
    if (const double offset = GDALGetRasterOffset(from, nullptr); offset != 0) {
        GDALSetRasterOffset(to, offset);
    }
    if (const char* unit = GDALGetRasterUnitType(from); *unit != '\0') GDALSetRasterUnitType(to, unit);
    if (const char* name = GDALGetDescription(from); *name != '\0') GDALSetDescription(to, name);
}

void setNoData(GDALRasterBandH handle, double value) {
    // The PNG driver would keep it to itself, and not in the sidecar.
    auto* band = dynamic_cast<GDALPamRasterBand*>(GDALRasterBand::FromHandle(handle));
    const bool isBeside = band != nullptr && band->GetAccess() == GA_ReadOnly;
    checkGdal((isBeside ? band->GDALPamRasterBand::SetNoDataValue(value)
                        : GDALSetRasterNoDataValue(handle, value)) == CE_None);
}

/// The bands of a dataset that has the page's pixels. A GIF has only one.
std::vector<GDALRasterBandH> dataBandsOf(GDALDatasetH dataset, const Picture& page) {
    std::vector<GDALRasterBandH> bands;
    for (int i = 0; i < page.bands.channels() && numberOfBand(page, i) <= GDALGetRasterCount(dataset); ++i) {
        bands.push_back(GDALGetRasterBand(dataset, numberOfBand(page, i)));
    }
    return bands;
}

}  // namespace

int numberOfBand(const Picture& page, int index) {
    const bool isAfterAlpha =
        !page.alpha.empty() && index >= page.bands.channels() - page.traits.bandsAfterAlpha;
    return index + (isAfterAlpha ? 2 : 1);
}

GDALRasterBandH sourceBandOf(const Picture& page, std::size_t index) {
    const MapSource& source = *page.traits.map.source;
    return GDALGetRasterBand(source.dataset.get(), source.dataBands.at(index));
}

void copyAllItems(GDALDatasetH dataset, const Picture& page, bool withRecords, bool withMain) {
    const MapSource& source = *page.traits.map.source;
    copyItems(source.dataset.get(), source, dataset, withRecords, withMain);
    const std::vector<GDALRasterBandH> bands = dataBandsOf(dataset, page);
    for (std::size_t i = 0; page.traits.map.hasOwnNumbers && i < bands.size(); ++i) {
        copyItems(sourceBandOf(page, i), source, bands[i], withRecords, withMain);
    }
}

void describeMap(GDALDatasetH dataset, const Picture& page, bool isExact, bool withRecords) {
    MapTraits map = page.traits.map;
    copyPosition(map.source->dataset.get(), dataset);
    copyAllItems(dataset, page, withRecords, true);
    const auto drop = [&](const char* key) {
        if (!metadataItem(dataset, key, "").empty()) GDALSetMetadataItem(dataset, key, nullptr, "");
    };
    if (!map.hasOwnNumbers) drop("NODATA_VALUES");
    if (page.traits.isDescriptionStale && !page.traits.description.empty()) drop("TIFFTAG_IMAGEDESCRIPTION");
    const std::vector<GDALRasterBandH> bands = dataBandsOf(dataset, page);
    for (std::size_t i = 0; i < bands.size(); ++i) {
        if (map.noData) setNoData(bands[i], *map.noData);
        if (map.hasOwnNumbers) copyBandMeaning(sourceBandOf(page, i), bands[i]);
    }
    if (!isExact) turnNoDataIntoMask(map);
    if (!map.mask.empty()) {
        checkGdal(GDALCreateDatasetMaskBand(dataset, GMF_PER_DATASET) == CE_None);
        transferBand(GF_Write, GDALGetMaskBand(GDALGetRasterBand(dataset, 1)), map.mask);
    }
}

}  // namespace extblur
