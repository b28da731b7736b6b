#include <opencv2/imgproc.hpp>

#include "common/levels.hpp"
#include "extblur/codecs/tiff_samples.hpp"
#include "extblur/metadata/tiff_metadata.hpp"

namespace extblur {
namespace {

bool isPreviewPage(const TiffFile& file) {
    return (file.tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0;
}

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
    traits.isPreview = isPreviewPage(file);
    traits.isPlanar = file.tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    traits.orientation = file.tag<std::uint16_t>(TIFFTAG_ORIENTATION);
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

/// For the kinds whose bands are their samples, or come from a palette.
Picture readPlainPage(const TiffFile& file, int bands, int photometric, Traits traits) {
    const SampleType type = sampleTypeOf(file);
    cv::Mat image = readSamples(file, file.size(), bands);
    const cv::Mat indices = photometric == PHOTOMETRIC_PALETTE ? someBands(image, 0, 1).clone() : cv::Mat();
    const bool isWhole = type.kind != SampleType::Kind::Real;
    if (image.depth() <= CV_16U && type.bits % 8 != 0) {
        image.convertTo(image, -1, tools::whiteOf(image.depth()) / type.most());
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
        page.traits.isDescriptionStale = true;
    } else if (photometric == PHOTOMETRIC_MINISWHITE) {
        const double ends = type.kind == SampleType::Kind::Signed ? -1
                            : type.bits == 32 && isWhole          ? type.most()
                                                                  : tools::whiteOf(image.depth());
        page.bands = joined({ends - someBands(page.bands, 0, 1), others});
    }
    return page;
}

/// The library gives these as XYZ.
Picture readLogPage(const TiffFile& file, cv::Size size, int bands, Traits traits) {
    file.set(TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT);
    cv::Mat image = readSamples(file, size, bands);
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
            return readPlainPage(file, bands, photometric, std::move(traits));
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

/// Calls `use` with each page as the present one, and says whether it is a preview in a SubIFD of the last
/// that was not. Returns whether SubIFDs hold anything else.
bool forEachTiffPage(const Path& path, const std::function<void(const TiffFile&, bool)>& use) {
    const TiffFile file(path);
    std::optional<TiffFile> forSubPages;
    for (bool hasOthers = false;;) {
        use(file, false);
        std::uint16_t count = 0;
        const std::uint64_t* offsets = nullptr;
        // Those of a preview are a camera's raw samples.
        if (!isPreviewPage(file)) {
            TIFFGetField(file.get(), TIFFTAG_SUBIFD, &count, &offsets);
        }
        for (int i = 0; i < count; ++i) {
            if (!forSubPages) forSubPages.emplace(path);
            if (TIFFSetSubDirectory(forSubPages->get(), offsets[i]) != 0 && isPreviewPage(*forSubPages)) {
                use(*forSubPages, true);
            } else {
                hasOthers = true;
            }
        }
        if (TIFFLastDirectory(file.get()) != 0) return hasOthers;
        TiffFile::check(TIFFReadDirectory(file.get()) != 0);
    }
}

}  // namespace

bool isTiffMap(const Path& path) {
    bool isMap = false;
    forEachTiffPage(path, [&](const TiffFile& file, bool /*isSubPage*/) {
        isMap = isMap || (file.tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_MASK) != 0;
        for (int i = 0; i < TIFFGetTagListCount(file.get()); ++i) {
            isMap = isMap || isMapField(static_cast<int>(TIFFGetTagListEntry(file.get(), i)));
        }
    });
    return isMap;
}

Document readTiff(const Path& path) {
    SizeLimit limit;
    forEachTiffPage(path, [&](const TiffFile& file, bool /*isSubPage*/) {
        limit.add(file.tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH), file.tag<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                  file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL));
    });
    Document document;
    const bool hasOthers = forEachTiffPage(path, [&](const TiffFile& file, bool isSubPage) {
        Traits traits = traitsOfPage(file);
        traits.isSubPage = isSubPage;
        document.pages.push_back(readTiffPage(file, std::move(traits), document));
    });
    if (hasOthers) document.noteChange("the pictures in its SubIFDs are dropped");
    // A camera's raw file is a TIFF whose only page is its thumbnail.
    if (std::all_of(document.pages.begin(), document.pages.end(),
                    [](const Picture& page) { return page.traits.isPreview; })) {
        throw std::runtime_error("its pages are only previews, as in a camera's raw file");
    }
    return document;
}

}  // namespace extblur
