// OpenImageIO reads this format a row out of place, and heeds neither its offset nor its scale.
#include <fitsio.h>

#include <array>

#include "extblur/codecs/codecs.hpp"

namespace extblur {
namespace {

void checkFits(int status) {
    if (status == 0) return;
    std::array<char, FLEN_STATUS> text{};
    fits_get_errstatus(status, text.data());
    throw std::runtime_error(std::string("the file is damaged: ") + text.data());
}

void closeFits(fitsfile* file) {
    int ignored = 0;
    fits_close_file(file, &ignored);
}

std::optional<double> fitsNumber(fitsfile* file, const char* key) {
    double value = 0;
    int status = 0;
    return fits_read_key(file, TDOUBLE, key, &value, nullptr, &status) == 0 ? std::optional(value)
                                                                            : std::nullopt;
}

struct FitsSamples {
    int depth;
    int libraryType;
    std::optional<SampleType> stored{};
};

/// What holds the numbers once they are scaled.
FitsSamples fitsSamplesOf(fitsfile* file) {
    int type = 0;
    int status = 0;
    checkFits(fits_get_img_equivtype(file, &type, &status));
    switch (type) {
        case BYTE_IMG:
            return {CV_8U, TBYTE};
        case SHORT_IMG:
            return {CV_16S, TSHORT};
        case USHORT_IMG:
            return {CV_16U, TUSHORT};
        case FLOAT_IMG:
            return {CV_32F, TFLOAT};
        case DOUBLE_IMG:
            return {CV_64F, TDOUBLE};
        case SBYTE_IMG:
            return {CV_64F, TDOUBLE, {{SampleType::Kind::Signed, 8}}};
        case LONG_IMG:
            return {CV_64F, TDOUBLE, {{SampleType::Kind::Signed, 32}}};
        case ULONG_IMG:
            return {CV_64F, TDOUBLE, {{SampleType::Kind::Unsigned, 32}}};
        default:
            throw std::runtime_error("its samples are 64-bit integers, which cannot be filtered");
    }
}

Picture readFitsPlane(fitsfile* file, cv::Size size, LONGLONG index) {
    const FitsSamples samples = fitsSamplesOf(file);
    Picture page{cv::Mat(size, samples.depth)};
    page.traits.stored = samples.stored;
    cv::Mat undefined = cv::Mat::zeros(size, CV_8U);
    int isAnyUndefined = 0;
    int status = 0;
    checkFits(fits_read_imgnull(file, samples.libraryType, 1 + index * size.area(), size.area(),
                                page.bands.data, undefined.ptr<char>(), &isAnyUndefined, &status));
    // An undefined sample is NaN among floats, and keeps the number that the header names among integers.
    MapTraits& map = page.traits.map;
    const bool isReal = page.storedType().kind == SampleType::Kind::Real;
    for (const char* key : {"BLANK", "ZBLANK"}) {
        if (const auto blank = fitsNumber(file, key); blank && !isReal) {
            map.noData =
                *blank * fitsNumber(file, "BSCALE").value_or(1) + fitsNumber(file, "BZERO").value_or(0);
        }
    }
    if (isAnyUndefined != 0) {
        if (!map.noData) map.noData = isReal ? NAN : page.storedType().least();
        cv::Mat(size, samples.depth, *map.noData).copyTo(page.bands, undefined);
        cv::flip(undefined == 0, map.hasData, 0);
    }
    cv::flip(page.bands, page.bands, 0);  // the first row is the lowest
    return page;
}

/// Each plane of a cube is a page.
void readFitsImage(fitsfile* file, SizeLimit& limit, Document& document) {
    int status = 0;
    int axes = 0;
    checkFits(fits_get_img_dim(file, &axes, &status));
    std::vector<LONGLONG> lengths(std::max(axes, 2), 1);
    checkFits(fits_get_img_sizell(file, axes, lengths.data(), &status));
    if (axes == 0 || std::count(lengths.begin(), lengths.end(), 0) > 0) return;

    double planes = 1;
    for (int axis = 2; axis < axes; ++axis) planes *= static_cast<double>(lengths[axis]);
    limit.add(lengths[0], lengths[1], 1, planes);
    const cv::Size size(static_cast<int>(lengths[0]), static_cast<int>(lengths[1]));
    for (int index = 0; index < planes; ++index) document.pages.push_back(readFitsPlane(file, size, index));
    if (fitsNumber(file, "CRVAL1")) document.noteChange("its position on the sky is dropped");
}

}  // namespace

Document readFits(const Path& path) {
    fitsfile* opened = nullptr;
    int status = 0;
    // The usual call would take brackets in the name for commands.
    checkFits(
        fits_open_diskfile(&opened, std::filesystem::absolute(path).string().c_str(), READONLY, &status));
    const auto file = owned(opened, &closeFits);
    Document document;
    SizeLimit limit;
    for (int kind = IMAGE_HDU; status != END_OF_FILE; fits_movrel_hdu(opened, 1, &kind, &status)) {
        checkFits(status);
        if (kind == IMAGE_HDU) readFitsImage(opened, limit, document);
    }
    return document;
}

}  // namespace extblur
