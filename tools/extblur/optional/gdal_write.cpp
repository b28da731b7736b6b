#include "extblur/metadata/tiff_metadata.hpp"
#include "extblur/optional/gdal_describe.hpp"
#include "extblur/sidecars.hpp"
#include "extblur/transparency.hpp"

namespace extblur {
namespace {

/// A folder in GDAL's memory, for a map and its sidecars.
class MemoryFolder {
public:
    explicit MemoryFolder(const Path& destination) : destination_(destination) { VSIMkdir(kFolder, 0700); }
    ~MemoryFolder() { VSIRmdirRecursive(kFolder); }
    MemoryFolder(const MemoryFolder&) = delete;
    MemoryFolder& operator=(const MemoryFolder&) = delete;

    std::string mapName() const { return std::string(kFolder) + "/map" + destination_.extension().string(); }

    /// Under their destination's names, the map first.
    std::vector<File> takeFiles() const {
        std::vector<File> files;
        const CPLStringList names(VSIReadDir(kFolder));
        for (int i = 0; i < names.size(); ++i) {
            const std::string name = std::string(kFolder) + "/" + names[i];
            vsi_l_offset size = 0;
            const auto bytes = owned(VSIGetMemFileBuffer(name.c_str(), &size, TRUE), &VSIFree);
            files.insert(name == mapName() ? files.begin() : files.end(),
                         {destination_.parent_path() /
                              (destination_.stem().string() + (names[i] + std::strlen("map"))),
                          Bytes(bytes.get(), bytes.get() + size)});
        }
        return files;
    }

private:
    static constexpr const char* kFolder = "/vsimem/extblur";
    Path destination_;
};

bool hasSignedBytes(const Picture& page) {
    return page.storedType().kind == SampleType::Kind::Signed && page.storedType().bits == 8;
}

void buildOverviews(GDALDatasetH dataset, const Picture& page) {
    std::vector<int> factors = page.traits.map.source->overviewFactors;
    if (factors.empty()) return;
    // GDAL's mean would take in what a signed or float alpha hides, and may take signed bytes for unsigned.
    const bool canAverage = (page.alpha.empty() || page.bands.depth() <= CV_16U) && !hasSignedBytes(page);
    checkGdal(GDALBuildOverviews(dataset, canAverage ? "AVERAGE" : "NEAREST",
                                 static_cast<int>(factors.size()), factors.data(), 0, nullptr, nullptr,
                                 nullptr) == CE_None);
}

/// Version 3.7 is the first that has a type for signed bytes.
GDALDataType storedGdalTypeOf(const Picture& page) {
    if (!hasSignedBytes(page)) return gdalTypeOf(page.storedType());
    return GDALGetDataTypeByName("Int8") != GDT_Unknown ? GDALGetDataTypeByName("Int8") : GDT_Byte;
}

/// In the source's levels, if it still has the source's type.
void writeAlphaOfMap(const Picture& page, GDALRasterBandH band) {
    const MapSource& source = *page.traits.map.source;
    const int depth = page.alpha.depth();
    cv::Mat alpha = page.alpha;
    if (source.opaque > 0 && (depth > CV_16U || page.traits.stored)) {
        alpha.release();
        toReal(page.alpha).convertTo(alpha, depth, source.opaque);
    }
    transferBand(GF_Write, band, alpha);
    GDALSetRasterColorInterpretation(band, GCI_AlphaBand);
}

Dataset inMemory(const Picture& page) {
    const int count = page.bands.channels();
    const SampleType type = page.storedType();
    Dataset dataset =
        datasetInMemory(page.bands.size(), count + (page.alpha.empty() ? 0 : 1), storedGdalTypeOf(page));
    for (int i = 0; i < count; ++i) {
        cv::Mat samples = someBands(page.bands, i, 1);
        if (page.traits.stored && type.kind != SampleType::Kind::Real) {
            samples = cv::min(samples, type.most());
        }
        if (hasSignedBytes(page) && storedGdalTypeOf(page) == GDT_Byte) {
            samples.convertTo(samples, CV_8S);
            samples = cv::Mat(samples.size(), CV_8U, samples.data).clone();
        }
        GDALRasterBandH band = GDALGetRasterBand(dataset.get(), numberOfBand(page, i));
        transferBand(GF_Write, band, samples);
        const bool isOwn = page.traits.map.hasOwnNumbers && !page.traits.map.isZeroWhite;
        const int meaning = page.traits.model == Model::Rgb && i < 3 ? GCI_RedBand + i : GCI_GrayIndex;
        GDALSetRasterColorInterpretation(band, isOwn ? GDALGetRasterColorInterpretation(sourceBandOf(page, i))
                                                     : static_cast<GDALColorInterp>(meaning));
    }
    if (!page.alpha.empty()) {
        writeAlphaOfMap(page, GDALGetRasterBand(dataset.get(), count + 1 - page.traits.bandsAfterAlpha));
    }
    return dataset;
}

/// The source's own, unless that is none or would harm the holes.
void setCompression(const Picture& page, CPLStringList& options) {
    const MapTraits& map = page.traits.map;
    GDALDatasetH source = map.source->dataset.get();
    const std::string own =
        map.hasOwnNumbers && map.source->isTiff ? metadataItem(source, "COMPRESSION") : "";
    if (own.find("JPEG") != own.npos && own != "OJPEG" && !map.noData && page.alpha.empty()) {
        options.SetNameValue("COMPRESS", "JPEG").SetNameValue("JPEG_QUALITY", "95");
        if (startsWith(own, "YCbCr")) options.SetNameValue("PHOTOMETRIC", "YCBCR");
        return;
    }
    const bool isKept =
        isAmong(own, {"LZW", "PACKBITS", "LZMA", "ZSTD", "LERC", "LERC_DEFLATE", "LERC_ZSTD", "WEBP"});
    options.SetNameValue("COMPRESS", isKept ? own.c_str() : "DEFLATE");
    if (own == "WEBP") options.SetNameValue("WEBP_LOSSLESS", "YES");
    const std::string predictor = own.empty() ? "" : metadataItem(source, "PREDICTOR");
    if (!predictor.empty()) options.SetNameValue("PREDICTOR", predictor.c_str());
    if (page.storedType().kind == SampleType::Kind::Real) {
        options.SetNameValue("ZLEVEL", "1");  // as for other TIFFs
    }
}

CPLStringList geoTiffOptions(const Picture& page, const Format& format, const Document& document) {
    const Traits& traits = page.traits;
    GDALDatasetH source = traits.map.source->dataset.get();
    CPLStringList options;
    options.SetNameValue("BIGTIFF", format.is(".btf") ? "YES" : "IF_SAFER")
        .SetNameValue("NUM_THREADS", std::to_string(cv::getNumThreads()).c_str())
        .SetNameValue("ENDIANNESS", needsBigEndianTiff(document) ? "BIG" : "LITTLE")
        .SetNameValue("PHOTOMETRIC", traits.model == Model::Rgb    ? "RGB"
                                     : traits.model == Model::Cmyk ? "CMYK"
                                     : traits.map.isZeroWhite      ? "MINISWHITE"
                                                                   : "MINISBLACK");
    if (&page != &document.pages.front()) options.SetNameValue("APPEND_SUBDATASET", "YES");
    setCompression(page, options);
    if (metadataItem(source, "INTERLEAVE") == "BAND" && GDALGetRasterCount(source) > 1) {
        options.SetNameValue("INTERLEAVE", "BAND");
    }
    if (hasSignedBytes(page) && storedGdalTypeOf(page) == GDT_Byte) {
        options.SetNameValue("PIXELTYPE", "SIGNEDBYTE");
    }
    if (traits.isPremultiplied) options.SetNameValue("ALPHA", "PREMULTIPLIED");
    cv::Size block;
    GDALGetBlockSize(GDALGetRasterBand(source, 1), &block.width, &block.height);
    if (block.width % 16 == 0 && block.height % 16 == 0 &&
        (block.width != page.bands.cols || block.width == block.height)) {
        options.SetNameValue("TILED", "YES")
            .SetNameValue("BLOCKXSIZE", std::to_string(block.width).c_str())
            .SetNameValue("BLOCKYSIZE", std::to_string(block.height).c_str());
    }
    if (!traits.profile.empty()) {
        const auto text =
            owned(CPLBase64Encode(static_cast<int>(traits.profile.size()), traits.profile.data()), &VSIFree);
        options.SetNameValue("SOURCE_ICC_PROFILE", text.get());
    }
    return options;
}

/// In a TIFF or a JPEG 2000.
void writeThroughGdal(const std::string& name, const Picture& page, const Format& format,
                      const Document& document) {
    const Dataset memory = inMemory(page);
    describeMap(memory.get(), page, true, document.replacesItsFile);
    // Such a file has its overviews before its pixels.
    const bool isCog = format.isTiff() && document.pages.size() == 1 &&
                       metadataItem(page.traits.map.source->dataset.get(), "LAYOUT") == "COG";
    CPLStringList options;
    if (format.isTiff()) {
        options = geoTiffOptions(page, format, document);
        if (isCog) {
            options.SetNameValue("COPY_SRC_OVERVIEWS", "YES");
            buildOverviews(memory.get(), page);
        }
        if (const auto& resolution = page.traits.resolution) {
            GDALSetMetadataItem(memory.get(), "TIFFTAG_XRESOLUTION",
                                cv::format("%.9g", resolution->x).c_str(), "");
            GDALSetMetadataItem(memory.get(), "TIFFTAG_YRESOLUTION",
                                cv::format("%.9g", resolution->y).c_str(), "");
            GDALSetMetadataItem(memory.get(), "TIFFTAG_RESOLUTIONUNIT",
                                std::to_string(static_cast<int>(resolution->unit)).c_str(), "");
        }
    } else {
        options.SetNameValue("CODEC", "JP2").SetNameValue("REVERSIBLE", "YES").SetNameValue("QUALITY", "100");
    }
    if (const int bits = page.storedType().bits; bits != GDALGetDataTypeSizeBits(storedGdalTypeOf(page))) {
        options.SetNameValue("NBITS", std::to_string(bits).c_str());
    }
    const Dataset file =
        ownedDataset(GDALCreateCopy(driverNamed(format.isTiff() ? "GTiff" : "JP2OpenJPEG"), name.c_str(),
                                    memory.get(), FALSE, options.List(), nullptr, nullptr));
    checkGdal(file != nullptr);
    copyAllItems(file.get(), page, document.replacesItsFile, false);  // it copies only some domains
    if (format.isTiff() && !isCog) buildOverviews(file.get(), page);
}

}  // namespace

std::vector<File> encodeMap(const Path& path, const Format& format, const Document& document) {
    const MemoryFolder folder(path);
    const Picture& first = document.pages.front();
    const bool isWrittenByGdal = format.isTiff() || format.is(".jp2");
    if (isWrittenByGdal) {
        for (const Picture& page : document.pages) {
            writeThroughGdal(folder.mapName(), page, format, document);
            checkGdal(CPLGetLastErrorType() < CE_Failure);  // in closing it
        }
    } else {
        setContents(folder.mapName(), format.encode(format.extensions.front(), document));
        const Dataset dataset = openDataset(folder.mapName());
        checkGdal(dataset != nullptr);
        describeMap(dataset.get(), first, !format.is(".jpg") && !format.is(".gif"), document.replacesItsFile);
        buildOverviews(dataset.get(), first);
    }
    std::vector<File> files = folder.takeFiles();
    if (format.isTiff()) addTiffMetadata(files.at(0).bytes, document);
    if (const Bytes& worldFile = first.traits.map.source->worldFile; !worldFile.empty()) {
        files.push_back({worldFileOf(path), worldFile});
    }
    return files;
}

}  // namespace extblur
