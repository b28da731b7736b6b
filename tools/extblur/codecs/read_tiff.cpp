#include <opencv2/imgproc.hpp>
#include <regex>
#include <utility>

#include "common/levels.hpp"
#include "extblur/codecs/tiff_map.hpp"
#include "extblur/codecs/tiff_samples.hpp"
#include "extblur/holes.hpp"

namespace extblur {
namespace {

Traits traitsOfPage(const TiffFile& file) {
    Traits traits;
    std::uint32_t profileBytes = 0;
    const uchar* profile = nullptr;
    if (TIFFGetField(file.get(), TIFFTAG_ICCPROFILE, &profileBytes, &profile) != 0) {
        traits.profile.assign(profile, profile + profileBytes);
    }
    float x = 0;
    float y = 0;
    if (TIFFGetField(file.get(), TIFFTAG_XRESOLUTION, &x) != 0 &&
        TIFFGetField(file.get(), TIFFTAG_YRESOLUTION, &y) != 0) {
        traits.resolution = {x, y, Resolution::unitNumbered(file.tag<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT))};
    }
    traits.isPreview = (file.tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0;
    traits.isPlanar = file.tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    // ImageJ's, tifffile's and OME's.
    const std::string text = file.tag<const char*>(TIFFTAG_IMAGEDESCRIPTION, "");
    if (text.rfind("ImageJ=", 0) == 0 || text.rfind("{\"shape\"", 0) == 0 ||
        text.find("<OME") != std::string::npos) {
        traits.description = text;
    }
    traits.map = mapTraitsOf(file);
    return traits;
}

/// The band that is alpha, or -1. Sets whether the others are multiplied by it.
int findAlpha(const TiffFile& file, int bands, Traits& traits) {
    std::uint16_t count = 0;
    const std::uint16_t* kinds = nullptr;
    TIFFGetField(file.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
    for (int i = 0; i < count; ++i) {
        if (kinds[i] == EXTRASAMPLE_UNSPECIFIED || bands - count + i < static_cast<int>(traits.model)) {
            continue;
        }
        traits.isPremultiplied = kinds[i] == EXTRASAMPLE_ASSOCALPHA;
        return bands - count + i;
    }
    // As OpenCV writes RGBA.
    return traits.model == Model::Rgb && bands == 4 && TiffFile::hasUnexplainedSamples() ? 3 : -1;
}

cv::Mat coloursOf(const TiffFile& file, const cv::Mat& indices, int bits) {
    std::array<const std::uint16_t*, 3> tables{};
    TiffFile::check(bits <= 16 && indices.depth() <= CV_16U &&
                    TIFFGetField(file.get(), TIFFTAG_COLORMAP, &tables[0], &tables[1], &tables[2]) != 0);
    // Some programs write tables of 8 bits.
    int largest = 0;
    for (const std::uint16_t* table : tables) {
        largest = std::max<int>(largest, *std::max_element(table, table + (1 << bits)));
    }
    const cv::Mat_<int> numbers = indices;
    cv::Mat_<cv::Vec3w> colours(indices.size());
    std::transform(numbers.begin(), numbers.end(), colours.begin(),
                   [&](int i) { return cv::Vec3w(tables[0][i], tables[1][i], tables[2][i]); });
    cv::Mat result;
    colours.convertTo(result, indices.depth(),
                      tools::whiteOf(indices.depth()) / (largest < 256 ? 255 : 65535));
    return result;
}

/// For a map whose every number is multiplied by `factor`, and then has `offset` added.
void renumberMap(MapTraits& map, double factor, double offset, Document& document) {
    if (map.position.empty() && !map.noData) return;
    if (map.noData) map.noData = *map.noData * factor + offset;
    map.dropItemsOfBands();
    map.dropItems("name=\"NODATA_VALUES");
    document.noteChange(factor < 0 ? "the map's numbers are inverted, as 0 was white"
                                   : "the map's numbers are scaled to whole bytes");
}

/// For the kinds whose bands are their samples, or come from a palette.
Picture readPlainPage(const TiffFile& file, int bands, int photometric, Traits traits, Document& document) {
    const SampleType type = sampleTypeOf(file);
    MapTraits& map = traits.map;
    cv::Mat image = readSamples(file, file.size(), bands, map.noData.value_or(0));
    maskNoDataPixels(map, image, type);
    const cv::Mat indices = photometric == PHOTOMETRIC_PALETTE ? someBands(image, 0, 1).clone() : cv::Mat();
    if (!indices.empty()) {
        map.dropItemsOfBands();
        if (const auto noData = std::exchange(map.noData, std::nullopt)) {
            addHoles(map, differsFrom(*noData, indices, type));
            document.noteChange("the palette became RGB, and its no-data value a mask");
        }
    }
    const bool isWhole = type.kind != SampleType::Kind::Real;
    if (image.depth() <= CV_16U && type.bits % 8 != 0) {
        const double factor = tools::whiteOf(image.depth()) / type.most();
        image.convertTo(image, -1, factor);
        if (indices.empty()) renumberMap(map, factor, 0, document);
        if (map.noData) {
            map.noData = std::nearbyint(static_cast<float>(*map.noData));  // as the samples were rounded
        }
    }
    if (image.depth() >= CV_32F && (isWhole || type.bits == 16)) traits.stored = type;

    const int alphaAt = findAlpha(file, bands, traits);
    if (alphaAt >= 0 && traits.stored && isWhole) {
        throw std::runtime_error("it has alpha in signed or 32-bit integers, which cannot be filtered");
    }
    Picture page = pictureOf(image, alphaAt, std::move(traits));
    const cv::Mat others = someBands(page.bands, 1, page.bands.channels() - 1);
    if (photometric == PHOTOMETRIC_PALETTE) {
        page.bands = joined({coloursOf(file, indices, type.bits), others});
        page.traits.model = Model::Rgb;
        page.traits.description.clear();
    } else if (photometric == PHOTOMETRIC_MINISWHITE) {
        const double ends = type.kind == SampleType::Kind::Signed ? -1
                            : type.bits == 32 && isWhole          ? type.most()
                                                                  : tools::whiteOf(image.depth());
        page.bands = joined({ends - someBands(page.bands, 0, 1), others});
        renumberMap(page.traits.map, -1, ends, document);
    }
    return page;
}

/// The library gives these as XYZ.
Picture readLogPage(const TiffFile& file, cv::Size size, int bands, Traits traits) {
    file.set(TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT);
    cv::Mat image = readSamples(file, size, bands, 0);
    if (bands == 3) cv::cvtColor(image, image, cv::COLOR_XYZ2RGB);
    traits.model = bands == 3 ? Model::Rgb : Model::Grey;
    return {image, {}, std::move(traits)};
}

Picture readTiffPage(const TiffFile& file, Traits traits, Document& document) {
    const cv::Size size = file.size();
    const int bands = file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    if (file.tag<std::uint32_t>(TIFFTAG_IMAGEDEPTH) > 1) {
        throw std::runtime_error("it has a volume within one page");
    }
    int photometric =
        file.tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC, bands < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
    const int compression = file.tag<std::uint16_t>(TIFFTAG_COMPRESSION);
    if (photometric == PHOTOMETRIC_YCBCR && compression == COMPRESSION_JPEG && !traits.isPlanar) {
        file.set(TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
        photometric = PHOTOMETRIC_RGB;
    }

    switch (photometric) {
        case PHOTOMETRIC_RGB:
        case PHOTOMETRIC_SEPARATED:
            traits.model = photometric == PHOTOMETRIC_RGB ? Model::Rgb : Model::Cmyk;
            if (bands < static_cast<int>(traits.model) ||
                (traits.model == Model::Cmyk && file.tag<std::uint16_t>(TIFFTAG_INKSET) != INKSET_CMYK)) {
                throw std::runtime_error("its colours are neither RGB nor CMYK");
            }
            [[fallthrough]];
        case PHOTOMETRIC_MINISWHITE:
        case PHOTOMETRIC_MINISBLACK:
        case PHOTOMETRIC_PALETTE:
        case PHOTOMETRIC_MASK:
            return readPlainPage(file, bands, photometric, std::move(traits), document);
        case PHOTOMETRIC_LOGLUV:  // as which OpenCV stores colour in floats
        case PHOTOMETRIC_LOGL:
            return readLogPage(file, size, bands, std::move(traits));
        case PHOTOMETRIC_CIELAB:
            document.noteChange("Lab became 8-bit RGB");
            [[fallthrough]];
        case PHOTOMETRIC_YCBCR:
            TiffFile::check(bands == 3);
            traits.model = Model::Rgb;
            return {readAsRgb(file, size), {}, std::move(traits)};
        default:
            throw std::runtime_error(
                cv::format("its kind of colour (photometric interpretation %d) cannot be read", photometric));
    }
}

/// Calls `use` with each page as the present one.
void forEachTiffPage(const Path& path, const std::function<void(const TiffFile&)>& use) {
    const TiffFile file(path, "rm");
    for (use(file); TIFFLastDirectory(file.get()) == 0; use(file)) {
        TiffFile::check(TIFFReadDirectory(file.get()) != 0);
    }
}

/// ImageJ and tifffile can store a whole stack behind one page's tags.
void checkStackIsWhole(const Document& document) {
    const std::string& description = document.pages.front().traits.description;
    std::smatch images;
    const bool claimsMore = description.rfind("ImageJ=", 0) == 0 && document.pages.size() == 1 &&
                            document.pages.front().bands.channels() == 1 &&
                            std::regex_search(description, images, std::regex("\nimages=(\\d+)")) &&
                            images[1] != "1";
    if (claimsMore || description.find("\"truncated\": true") != std::string::npos) {
        throw std::runtime_error("it is a stack whose later images have no TIFF pages");
    }
}

/// As they lie, each with its orientation among its map's traits.
Document readTiffPages(const Path& path) {
    Document document;
    std::optional<double> noDataOfFullPage;
    forEachTiffPage(path, [&](const TiffFile& file) {
        if (isMaskPage(file) && !document.pages.empty()) return readMaskPage(file, document.pages);
        Traits traits = traitsOfPage(file);
        traits.map.orientation = file.tag<std::uint16_t>(TIFFTAG_ORIENTATION);
        if (!traits.isPreview) noDataOfFullPage = traits.map.noData;
        if (!traits.map.noData) traits.map.noData = noDataOfFullPage;
        document.pages.push_back(readTiffPage(file, std::move(traits), document));
    });
    return document;
}

/// A preview has the holes of the full page before it, and lies as that does.
void finishTiffPages(std::vector<Picture>& pages) {
    MapTraits full;
    for (Picture& page : pages) {
        MapTraits& map = page.traits.map;
        if (!page.traits.isPreview) full = map;
        if (map.mask.empty() && !full.mask.empty()) {
            cv::resize(full.mask, map.mask, page.bands.size(), 0, 0, cv::INTER_NEAREST);
        }
        if (full.position.empty()) turnUpright(page, std::exchange(map.orientation, ORIENTATION_TOPLEFT));
    }
}

}  // namespace

Document readTiff(const Path& path) {
    SizeLimit limit;
    forEachTiffPage(path, [&](const TiffFile& file) {
        limit.add(file.tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH), file.tag<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                  file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL));
    });
    Document document = readTiffPages(path);
    finishTiffPages(document.pages);
    // A camera's raw file is a TIFF whose only page is its thumbnail.
    if (std::all_of(document.pages.begin(), document.pages.end(),
                    [](const Picture& page) { return page.traits.isPreview; })) {
        throw std::runtime_error("its pages are only previews, as in a camera's raw file");
    }
    checkStackIsWhole(document);
    return document;
}

}  // namespace extblur
