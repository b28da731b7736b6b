#include "extblur/formats.hpp"

#include <opencv2/imgproc.hpp>
#include <utility>

#include "common/levels.hpp"
#include "extblur/colour.hpp"
#include "extblur/holes.hpp"
#include "extblur/transparency.hpp"

namespace extblur {
namespace {

using F = Format;

void lose(Fitted& result, const std::string& what, bool isSubstance = false) {
    if (std::count(result.losses.begin(), result.losses.end(), what) == 0) result.losses.push_back(what);
    result.losesSubstance = result.losesSubstance || isSubstance;
}

void fitPages(Fitted& result, const Format& format) {
    std::vector<Picture>& pages = result.document.pages;
    if (format.has(F::kAnyPages)) return;
    const auto previews =
        std::remove_if(pages.begin(), pages.end(), [](const Picture& page) { return page.traits.isPreview; });
    if (previews != pages.end()) lose(result, "the previews");
    pages.erase(previews, pages.end());

    const Picture& first = pages.front();
    const bool areFrames = std::all_of(pages.begin(), pages.end(), [&](const Picture& page) {
        return page.bands.size() == first.bands.size();
    });
    if (pages.size() > 1 && !(format.has(F::kFrames) && areFrames)) {
        lose(result,
             std::to_string(pages.size()) + (format.has(F::kFrames) ? " pages of several sizes" : " pages") +
                 " (it has the first)",
             true);
        pages.resize(1);
    }
    if (format.extensions.front() != ".gif" || pages.size() == 1) return;
    for (const Picture& page : pages) {
        const int time = page.shownMilliseconds();
        if (time % kGifTickMilliseconds != 0 || time / kGifTickMilliseconds > kMaxGifNumber) {
            lose(result, "the frames' exact times (it has hundredths of a second, up to 655 s)");
        }
    }
}

void fitMap(Picture& page, Fitted& result, const Format& format) {
    if (format.has(F::kMap)) return;
    turnUpright(page, page.traits.map.orientation);
    const ValidSamples valid(page);
    const MapTraits map = std::exchange(page.traits.map, {});
    if (!map.position.empty()) lose(result, "the map's position", true);
    if (map.metadata.find("<Item") != std::string::npos) lose(result, "GDAL's metadata");
    if (map.noData) lose(result, cv::format("the no-data value of %g", *map.noData), true);
    if (!map.mask.empty()) lose(result, "the mask", true);
    if (valid.areAll() || page.bands.depth() < CV_32F || format.depths.back() >= CV_32F) return;
    // So that they do not count in the range that is scaled to whole numbers.
    const cv::Mat black(page.bands.rows, page.bands.cols * page.bands.channels(), page.bands.depth(),
                        -INFINITY);
    Picture blackened{page.bands.clone()};
    valid.restoreOthers({black.reshape(page.bands.channels())}, blackened);
    page.bands = blackened.bands;
}

void fitColour(Picture& page, Fitted& result, const Format& format) {
    Traits& traits = page.traits;
    if (traits.model == Model::Cmyk && !format.has(F::kCmyk)) {
        lose(result, "CMYK (it is RGB)", true);
        page = inSrgb(page);
    }
    const bool keepsModel =
        format.has(traits.model == Model::Grey ? F::kGrey : F::kRgb) &&
        (traits.model != Model::Grey || page.bands.channels() < 3 || format.has(F::kAnyBands));
    if (!traits.profile.empty() && !(format.has(F::kProfile) && keepsModel)) {
        lose(result, page.bands.depth() < CV_32F ? "the colour profile (it is converted to sRGB)"
                                                 : "the colour profile");
        page = inSrgb(page);
    }
    if (traits.hdr && !format.has(F::kHdr)) {
        lose(result, "the colours of HDR (it has their numbers, and will look flat)");
    }
    constexpr double kUsualGamma = 2.2;
    if (traits.gamma > 0 && std::abs(traits.gamma - kUsualGamma) > 0.1 &&
        format.extensions.front() != ".png") {
        lose(result, cv::format("the gamma of %g", traits.gamma));
    }
}

void fitAlpha(Picture& page, Fitted& result, const Format& format) {
    if (page.alpha.empty()) return;
    if (!format.has(F::kStraightAlpha | F::kPremultipliedAlpha)) {
        lose(result, "transparency (it has a white background)", true);
        page = flattened(page);
    } else if (!format.has(page.traits.isPremultiplied ? F::kPremultipliedAlpha : F::kStraightAlpha)) {
        page = withPremultiplied(page, !page.traits.isPremultiplied);
    }
}

void fitBands(Picture& page, Fitted& result, const Format& format) {
    if (format.has(F::kAnyBands)) return;
    const int count = page.bands.channels();
    const int kept = count >= 3 ? 3 : 1;
    if (kept < count) lose(result, cv::format("%d bands (it has the first %d)", count, kept), true);
    page.bands = someBands(page.bands, 0, kept);
    const bool takesGrey =
        format.has(F::kGrey) &&
        (page.alpha.empty() || (format.extensions.front() != ".jp2" && format.extensions.front() != ".j2k"));
    if (kept == 1 && !takesGrey) page.bands = joined({page.bands, page.bands, page.bands});
    if (kept == 3 && !format.has(F::kRgb)) {
        lose(result, "colour (it is grey)", true);
        cv::cvtColor(page.bands, page.bands, cv::COLOR_RGB2GRAY);
    }
    page.traits.model = page.bands.channels() == 1 ? Model::Grey : Model::Rgb;
    page.traits.bandsAfterAlpha = 0;
}

void fitDepth(Picture& page, Fitted& result, const Format& format) {
    const int from = page.bands.depth();
    if (format.extensions.front() == ".pbm") lose(result, "shades of grey (it is black and white)");
    if (format.extensions.front() == ".hdr" && from != CV_8U) {
        lose(result, "negative values, or more than 8 bits of each");
    }
    if (format.has(F::kTwelveBits) && from != CV_8U && page.traits.significantBits > 12) {
        lose(result, "16 bits of each sample (it has 10 or 12)");
    }
    if (format.has(F::kAnySamples) || std::count(format.depths.begin(), format.depths.end(), from) > 0) {
        return;
    }
    const int depth = format.depths.back();
    if (from == CV_64F || depth < CV_32F) {
        const char* name = from == CV_16U   ? "16-bit"
                           : from == CV_16S ? "signed 16-bit"
                           : from == CV_32F ? "float"
                                            : "such wide";
        lose(result, cv::format("%s samples (they are scaled to %s)", name,
                                depth == CV_8U    ? "8 bits"
                                : depth == CV_16U ? "16 bits"
                                                  : "floats"));
    }
    page.bands = tools::toDepth(page.bands, depth);
    if (!page.alpha.empty()) page.alpha = fromReal(toReal(page.alpha), depth);
    page.traits.stored.reset();
}

}  // namespace

const Format* formatOf(const Path& path) {
    constexpr unsigned kPlain = F::kGrey | F::kRgb;
    constexpr unsigned kAnyColours = kPlain | F::kCmyk | F::kAnyBands;
    constexpr unsigned kOfTiff = ~(F::kHdr | F::kTwelveBits);
    constexpr unsigned kOfPhoto = F::kRgb | F::kStraightAlpha | F::kProfile | F::kResolution;
    static const std::vector<Format> kFormats{
        {{".tif", ".tiff", ".gtif", ".gtiff", ".geotiff"}, &writeTiff, {}, kOfTiff},
        {{".btf", ".tf8", ".tf2"}, &writeTiff, {}, kOfTiff},
        {{".png"}, &writeWithOiio, {CV_8U, CV_16U}, kOfPhoto | F::kGrey},
        {{".jpg", ".jpeg", ".jpe", ".jfif", ".jif", ".jfi"},
         &writeWithOiio,
         {CV_8U},
         kPlain | F::kProfile | F::kResolution,
         65500},
        {{".webp"}, &writeWebp, {CV_8U}, kOfPhoto | F::kFrames, 16383},
        {{".heic", ".heif", ".hif"}, &writeHeif, {CV_8U, CV_16U}, kOfPhoto | F::kHdr | F::kTwelveBits, 16384},
        {{".avif"}, &writeHeif, {CV_8U, CV_16U}, kOfPhoto | F::kHdr | F::kTwelveBits, 16384},
        {{".jxl"}, &writeJxl, {CV_8U, CV_16U, CV_32F}, kOfPhoto | F::kGrey | F::kHdr | F::kFrames},
        {{".gif"}, &writeGif, {CV_8U}, F::kRgb | F::kFrames, 65535},
        {{".bmp", ".dib"}, &writeWithOiio, {CV_8U}, kPlain | F::kResolution},
        {{".jp2", ".jpf", ".jpx"}, &writeWithOiio, {CV_8U, CV_16U}, kPlain | F::kStraightAlpha},
        {{".j2k", ".j2c", ".jpc"}, &writeWithOiio, {CV_8U, CV_16U}, kPlain | F::kStraightAlpha},
        {{".exr"}, &writeWithOiio, {CV_32F}, kPlain | F::kAnyBands | F::kPremultipliedAlpha | F::kFrames},
        {{".hdr", ".pic", ".rgbe"}, &writeWithOiio, {CV_32F}, F::kRgb},
        {{".pam"}, &writePam, {CV_8U, CV_16U}, kAnyColours | F::kStraightAlpha | F::kAnyPages},
        {{".pnm", ".pxm"}, &writeWithOpenCv, {CV_8U, CV_16U}, kPlain},
        {{".ppm"}, &writeWithOpenCv, {CV_8U, CV_16U}, F::kRgb},
        {{".pgm"}, &writeWithOpenCv, {CV_8U, CV_16U}, F::kGrey},
        {{".pbm"}, &writeWithOpenCv, {CV_8U}, F::kGrey},
        {{".pfm"}, &writeWithOpenCv, {CV_32F}, kPlain},
        {{".ras", ".sr", ".sun"}, &writeWithOpenCv, {CV_8U}, F::kRgb}};
    const std::string extension = cv::toLowerCase(path.extension().string());
    const auto found = std::find_if(kFormats.begin(), kFormats.end(), [&](const Format& format) {
        return std::count(format.extensions.begin(), format.extensions.end(), extension) > 0;
    });
    return found != kFormats.end() ? &*found : nullptr;
}

Fitted fitted(const Document& document, const Format& format) {
    Fitted result{document};
    fitPages(result, format);
    for (Picture& page : result.document.pages) {
        if (std::max(page.bands.cols, page.bands.rows) > format.longestSide) {
            throw std::runtime_error(
                cv::format("its format holds at most %d pixels a side", format.longestSide));
        }
        for (const auto fit : {&fitMap, &fitColour, &fitAlpha, &fitDepth, &fitBands}) {
            fit(page, result, format);
        }
        if (page.traits.resolution && !format.has(F::kResolution)) {
            const Resolution& resolution = *page.traits.resolution;
            const bool saysNothing =
                resolution.unit == Resolution::Unit::None && resolution.x == 1 && resolution.y == 1;
            if (!saysNothing) lose(result, "the resolution");
            page.traits.resolution.reset();
        }
    }
    return result;
}

}  // namespace extblur
