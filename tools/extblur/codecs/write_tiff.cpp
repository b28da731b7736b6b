#include "extblur/codecs/tiff_file.hpp"
#include "extblur/metadata/tiff_metadata.hpp"

namespace extblur {
namespace {

/// In a Mat of samples as wide as the stored ones.
cv::Mat asStored(const cv::Mat& image, const std::optional<SampleType>& type) {
    if (!type) return image;
    cv::Mat result;
    if (type->kind != SampleType::Kind::Unsigned) {
        image.convertTo(result, type->kind == SampleType::Kind::Real ? CV_16F
                                : type->bits == 8                    ? CV_8S
                                                                     : CV_32S);
        // cv::mixChannels crashes on halves.
        return result.depth() == CV_16F
                   ? cv::Mat(result.size(), CV_16UC(result.channels()), result.data).clone()
                   : result;
    }
    result.create(image.size(), CV_32SC(image.channels()));
    const cv::Mat_<double> values = image.reshape(1);
    std::transform(values.begin(), values.end(), result.ptr<std::uint32_t>(), [](double value) {
        return static_cast<std::uint32_t>(std::clamp<double>(std::nearbyint(value), 0, UINT32_MAX));
    });
    return result;
}

void setBands(const TiffFile& file, const Picture& page, int bands) {
    const Traits& traits = page.traits;
    const SampleType type = page.storedType();
    file.set(TIFFTAG_SAMPLESPERPIXEL, bands);
    file.set(TIFFTAG_BITSPERSAMPLE, type.bits);
    file.set(TIFFTAG_SAMPLEFORMAT, type.kind == SampleType::Kind::Real     ? SAMPLEFORMAT_IEEEFP
                                   : type.kind == SampleType::Kind::Signed ? SAMPLEFORMAT_INT
                                                                           : SAMPLEFORMAT_UINT);
    file.set(TIFFTAG_PHOTOMETRIC, traits.model == Model::Grey  ? PHOTOMETRIC_MINISBLACK
                                  : traits.model == Model::Rgb ? PHOTOMETRIC_RGB
                                                               : PHOTOMETRIC_SEPARATED);
    std::vector<std::uint16_t> extras(bands - page.colourBands(), EXTRASAMPLE_UNSPECIFIED);
    if (!page.alpha.empty()) {
        extras[extras.size() - 1 - traits.bandsAfterAlpha] =
            traits.isPremultiplied ? EXTRASAMPLE_ASSOCALPHA : EXTRASAMPLE_UNASSALPHA;
    }
    if (!extras.empty()) file.set(TIFFTAG_EXTRASAMPLES, static_cast<int>(extras.size()), extras.data());
    file.set(TIFFTAG_PLANARCONFIG, traits.isPlanar ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG);
    file.set(TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
    // Many programs lack the predictor for floats, and their last bits are noise that repays no effort.
    if (type.kind == SampleType::Kind::Real) {
        file.set(TIFFTAG_ZIPQUALITY, 1);
    } else {
        file.set(TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL);
    }
}

void setTraits(const TiffFile& file, const Traits& traits) {
    if (!traits.profile.empty()) {
        file.set(TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(traits.profile.size()),
                 traits.profile.data());
    }
    if (const auto& resolution = traits.resolution) {
        file.set(TIFFTAG_XRESOLUTION, resolution->x);
        file.set(TIFFTAG_YRESOLUTION, resolution->y);
        file.set(TIFFTAG_RESOLUTIONUNIT, static_cast<int>(resolution->unit));
    }
    if (traits.isPreview) file.set(TIFFTAG_SUBFILETYPE, FILETYPE_REDUCEDIMAGE);
    if (!traits.description.empty() && !traits.isDescriptionStale) {
        file.set(TIFFTAG_IMAGEDESCRIPTION, traits.description.c_str());
    }
}

void writeTiffPage(const TiffFile& file, const Picture& page) {
    const cv::Mat image = asStored(interleaved(page), page.traits.stored);
    file.set(TIFFTAG_IMAGEWIDTH, image.cols);
    file.set(TIFFTAG_IMAGELENGTH, image.rows);
    setBands(file, page, image.channels());
    setTraits(file, page.traits);
    constexpr std::size_t kStripBytes = 1 << 16;
    const auto stripRows = static_cast<int>(1 + kStripBytes / image.step);
    file.set(TIFFTAG_ROWSPERSTRIP, stripRows);

    const int planes = page.traits.isPlanar ? image.channels() : 1;
    cv::Mat strip;  // the predictor changes it
    for (int plane = 0; plane < planes; ++plane) {
        for (int y = 0; y < image.rows; y += stripRows) {
            someBands(image.rowRange(y, std::min(y + stripRows, image.rows)), plane,
                      image.channels() / planes)
                .copyTo(strip);
            const auto bytes = static_cast<tmsize_t>(strip.total() * strip.elemSize());
            TiffFile::check(TIFFWriteEncodedStrip(file.get(), TIFFComputeStrip(file.get(), y, plane),
                                                  strip.data, bytes) == bytes);
        }
    }
    TiffFile::check(TIFFWriteDirectory(file.get()) != 0);
}

}  // namespace

Bytes encodeTiff(const std::string& extension, const Document& document) {
    constexpr std::size_t kMostClassicBytes = 4'000'000'000;
    std::size_t bytes = 0;
    for (const Picture& page : document.pages) {
        bytes += page.bands.total() * (page.bands.elemSize() + page.bands.elemSize1());
    }
    Bytes encoded;
    {
        const TiffFile file(encoded, std::string(needsBigEndianTiff(document) ? "wb" : "wl") +
                                         (extension == ".btf" || bytes > kMostClassicBytes ? "8" : ""));
        for (auto page = document.pages.begin(); page != document.pages.end(); ++page) {
            const auto next = std::find_if(page + 1, document.pages.end(),
                                           [](const Picture& later) { return !later.traits.isSubPage; });
            // The library fills these in as it is given the next pages.
            const std::vector<std::uint64_t> subPages(page->traits.isSubPage ? 0 : next - page - 1);
            if (!subPages.empty()) {
                file.set(TIFFTAG_SUBIFD, static_cast<int>(subPages.size()), subPages.data());
            }
            writeTiffPage(file, *page);
        }
    }
    addTiffMetadata(encoded, document);
    return encoded;
}

}  // namespace extblur
