#include "extblur/optional/gdal.hpp"

namespace extblur {
namespace {

void startGdal() {
    static const bool kStarted = [] {
        CPLSetErrorHandler(&CPLQuietErrorHandler);
        CPLSetConfigOption("CPL_VSIL_CURL_ALLOWED_FILENAME", "none");  // a sidecar may name an address
        CPLSetConfigOption("GDAL_PAM_ENABLED", "YES");
        CPLSetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES");
        CPLSetConfigOption("GDAL_ERROR_ON_LIBJPEG_WARNING", "YES");
        GDALAllRegister();
        return true;
    }();
    static_cast<void>(kStarted);
    CPLErrorReset();
}

}  // namespace

Dataset ownedDataset(GDALDatasetH handle) {
    return handle == nullptr ? nullptr : Dataset(handle, [](GDALDatasetH open) { GDALClose(open); });
}

Dataset openDataset(const std::string& name) {
    startGdal();
    const char* const drivers[] = {"GTiff", "JP2OpenJPEG", "PNG",  "JPEG",   "WEBP", "BIGGIF", "BMP",
                                   "PNM",   "HEIF",        "AVIF", "JPEGXL", "EXR",  nullptr};
    return ownedDataset(GDALOpenEx(name.c_str(), GDAL_OF_RASTER, drivers, nullptr, nullptr));
}

void setContents(const std::string& name, const Bytes& bytes) {
    const auto file =
        owned(VSIFOpenL(name.c_str(), "wb"), [](VSILFILE* open) { static_cast<void>(VSIFCloseL(open)); });
    checkGdal(file && VSIFWriteL(bytes.data(), 1, bytes.size(), file.get()) == bytes.size());
}

GDALDriverH driverNamed(const char* name) {
    startGdal();
    GDALDriverH driver = GDALGetDriverByName(name);
    if (driver == nullptr) {
        throw std::runtime_error(std::string("this machine's GDAL lacks the driver ") + name);
    }
    return driver;
}

Dataset datasetInMemory(cv::Size size, int bands, GDALDataType type) {
    Dataset dataset =
        ownedDataset(GDALCreate(driverNamed("MEM"), "", size.width, size.height, bands, type, nullptr));
    checkGdal(dataset != nullptr);
    return dataset;
}

void checkGdal(bool isDone) {
    if (!isDone) {
        throw std::runtime_error(std::string("GDAL says: ") +
                                 (*CPLGetLastErrorMsg() != '\0' ? CPLGetLastErrorMsg() : "it failed"));
    }
}

GDALDataType gdalTypeOf(SampleType type) {
    if (type.kind == SampleType::Kind::Real) return type.bits == 64 ? GDT_Float64 : GDT_Float32;
    if (type.kind == SampleType::Kind::Signed) return type.bits <= 16 ? GDT_Int16 : GDT_Int32;
    return type.bits <= 8 ? GDT_Byte : type.bits <= 16 ? GDT_UInt16 : GDT_UInt32;
}

void transferBand(GDALRWFlag direction, GDALRasterBandH band, const cv::Mat& image) {
    checkGdal(GDALRasterIOEx(band, direction, 0, 0, image.cols, image.rows, image.data, image.cols,
                             image.rows, gdalTypeOf(Picture{image}.storedType()),
                             static_cast<GSpacing>(image.elemSize()), static_cast<GSpacing>(image.step),
                             nullptr) == CE_None);
}

std::string metadataItem(GDALMajorObjectH object, const char* key, const char* domain) {
    const char* value = GDALGetMetadataItem(object, key, domain);
    return value != nullptr ? value : "";
}

std::vector<Path> sidecarsOf(const Path& path) {
    std::error_code absent;
    const Path whole = std::filesystem::absolute(path);  // or GDAL might take the name for a command
    const Dataset dataset =
        std::filesystem::is_regular_file(path, absent) ? openDataset(whole.string()) : nullptr;
    if (!dataset) return {};
    const CPLStringList names(GDALGetFileList(dataset.get()));
    std::vector<Path> sidecars;
    for (int i = 0; i < names.size(); ++i) {
        // It also lists files that a whole folder of pictures shares.
        const Path name = names[i];
        if (name != whole && name.parent_path() == whole.parent_path() &&
            startsWith(cv::toLowerCase(name.filename().string()), cv::toLowerCase(path.stem().string()))) {
            sidecars.push_back(name);
        }
    }
    return sidecars;
}

}  // namespace extblur
