#include "extblur/fit.hpp"

#include <opencv2/imgproc.hpp>
#include <utility>

#include "common/levels.hpp"
#include "extblur/colour.hpp"
#include "extblur/holes.hpp"
#include "extblur/metadata/exif.hpp"
#include "extblur/metadata/records.hpp"
#include "extblur/transparency.hpp"

namespace extblur {
namespace {

using F = Format;

void lose(Fitted& result, const std::string& what) {
    addOnce(result.losses, what);
}

/// Whether the input was of this format, or of one that stores its metadata alike.
bool isInputsFormat(const Fitted& result, const Format& format) {
    const Format* own = formatOf("*" + result.document.format);
    return own != nullptr && own->encode == format.encode;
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
        lose(result, std::to_string(pages.size()) +
                         (format.has(F::kFrames) ? " pages of several sizes" : " pages") +
                         " (it has the first)");
        pages.resize(1);
    }
    if (!format.is(".gif") || pages.size() == 1) return;
    for (const Picture& page : pages) {
        const int time = page.shownMilliseconds();
        if (time % kGifTickMilliseconds != 0 || time / kGifTickMilliseconds > kMaxGifNumber) {
            lose(result, "the frames' exact times (it has hundredths of a second, up to 655 s)");
        }
    }
}

void fitBlocks(Picture& page, Fitted& result, const Format& format) {
    const bool isInPlace = result.document.replacesItsFile;
    for (Block& block : std::exchange(page.traits.blocks, {})) {
        if (block.role == Block::Role::Record && !isInPlace) continue;
        if (!isInputsFormat(result, format)) {
            if (!block.name.empty()) lose(result, block.name);
        } else if (block.role == Block::Role::Record && !removePreviews(block)) {
            lose(result, block.name + ", which is damaged or has a sharp picture in it");
        } else {
            if (page.traits.orientation == 1) resetOrientation(block);
            page.traits.blocks.push_back(std::move(block));
        }
    }
    if (isInPlace && page.traits.isDescriptionStale && !page.traits.description.empty()) {
        lose(result, "the description of its stack, whose shape has changed");
    }
    const auto isTelling = [](const std::string& name) {
        return !isAmong(name, {"R", "G", "B", "A", "Y"}) && !startsWith(name, "band");
    };
    const std::vector<std::string>& names = page.traits.bandNames;
    if (!format.is(".exr") && std::any_of(names.begin(), names.end(), isTelling)) {
        lose(result, "the names of its bands");
    }
}

/// So that they do not count in the range that is scaled to whole numbers.
void blackenHoles(Picture& page, const Format& format) {
    if (page.bands.depth() < CV_32F) return;
    const ValidSamples valid(page);
    if (valid.areAll() && !page.hasFootprint()) return;
    const cv::Mat black =
        cv::Mat(page.bands.rows, page.bands.cols * page.bands.channels(), page.bands.depth(), -INFINITY)
            .reshape(page.bands.channels());
    Picture blackened{page.bands.clone()};
    valid.restoreOthers({black}, blackened);
    if (page.hasFootprint()) black.copyTo(blackened.bands, page.alpha == 0);
    page.bands = blackened.bands;
    MapTraits& map = page.traits.map;
    for (int band = 0; map.source && format.has(F::kMap) && band < page.bands.channels(); ++band) {
        map.mask = inBoth(map.mask, valid.inBand(band));  // as whole numbers have no NaN
    }
}

/// `page` has been fitted in all else, and was `before`.
void fitMap(Picture& page, const Picture& before, Fitted& result, const Format& format) {
    MapTraits& map = page.traits.map;
    if (map.isZeroWhite && !format.isTiff()) lose(result, "that 0 is white");
    if (!(map.source ? format.has(F::kMap) : format.isTiff())) {
        if (map.hasPosition) lose(result, "the map's position");
        if (map.hasMetadata || map.hasBandMetadata) lose(result, "GDAL's metadata");
        if (map.noData) lose(result, cv::format("the no-data value of %g", *map.noData));
        if (!map.mask.empty()) lose(result, "the mask");
        map = {};
        return turnUpright(page);
    }
    if (page.bands.type() == before.bands.type() &&
        page.traits.profile.size() >= before.traits.profile.size()) {
        return;
    }
    map.hasOwnNumbers = false;
    if (map.hasBandMetadata) lose(result, "GDAL's metadata of the bands");
    if (map.noData) lose(result, cv::format("the no-data value of %g (it has a mask)", *map.noData));
    turnNoDataIntoMask(map);
}

/// Where the format has no field for them, primaries and gamma become a profile.
void fitNamedColours(Picture& page, Fitted& result, const Format& format, bool holdsProfile) {
    Traits& traits = page.traits;
    const bool areInBlocks = isInputsFormat(result, format) && (format.is(".png") || format.is(".hdr"));
    if (const auto& codes = traits.codes; codes && !areInBlocks) {
        const bool isJxlPrimaries = isAmong(codes->primaries, {1, 9, ColourCodes::kDisplayP3});
        if (!format.has(F::kHdr) || !codes->isFullRange ||
            (format.is(".jxl") && !(codes->isHdr() && isJxlPrimaries))) {
            lose(result, codes->isHdr() ? "the colours of HDR (it has their numbers, and will look flat)"
                                        : "its colour codes");
            traits.codes.reset();
        }
    }
    const bool lacksPrimaries = hasOwnPrimaries(traits) && !format.has(F::kPrimaries);
    const bool lacksGamma =
        hasOwnGamma(traits) && !(traits.gamma == 1 && format.depths == std::vector{CV_32F});
    if (areInBlocks || !traits.profile.empty() || !(lacksPrimaries || lacksGamma)) return;
    if (holdsProfile) traits.profile = profileOf(page);
    if (!traits.profile.empty()) return;
    if (lacksPrimaries) lose(result, "the primaries");
    if (lacksGamma) lose(result, cv::format("the gamma of %g", traits.gamma));
}

void fitColour(Picture& page, Fitted& result, const Format& format) {
    Traits& traits = page.traits;
    if (traits.model == Model::Cmyk && !format.has(F::kCmyk)) {
        lose(result, "CMYK (it is RGB)");
        page = inSrgb(page);
    }
    const bool keepsModel =
        format.has(traits.model == Model::Grey ? F::kGrey : F::kRgb) &&
        (traits.model != Model::Grey || page.bands.channels() < 3 || format.has(F::kAnyBands));
    const bool holdsProfile = format.has(F::kProfile) && keepsModel;
    fitNamedColours(page, result, format, holdsProfile);
    if (!traits.profile.empty() && !holdsProfile) {
        lose(result, page.bands.depth() < CV_32F ? "the colour profile (it is converted to sRGB)"
                                                 : "the colour profile");
        page = inSrgb(page);
    }
}

void fitAlpha(Picture& page, Fitted& result, const Format& format) {
    if (page.alpha.empty()) return;
    if (!format.has(F::kStraightAlpha | F::kPremultipliedAlpha)) {
        lose(result, "transparency (it has a white background)");
        page = flattened(page);
    } else if (!format.has(page.traits.isPremultiplied ? F::kPremultipliedAlpha : F::kStraightAlpha)) {
        page = withPremultiplied(page, !page.traits.isPremultiplied);
    }
}

void fitBands(Picture& page, Fitted& result, const Format& format) {
    if (format.has(F::kAnyBands)) return;
    const int count = page.bands.channels();
    const int kept = count >= 3 ? 3 : 1;
    if (kept < count) lose(result, cv::format("%d bands (it has the first %d)", count, kept));
    page.bands = someBands(page.bands, 0, kept);
    const bool takesGrey =
        format.has(F::kGrey) && (page.alpha.empty() || !(format.is(".jp2") || format.is(".j2k")));
    if (kept == 1 && !takesGrey) page.bands = joined({page.bands, page.bands, page.bands});
    if (kept == 3 && !format.has(F::kRgb)) {
        lose(result, "colour (it is grey)");
        cv::cvtColor(page.bands, page.bands, cv::COLOR_RGB2GRAY);
    }
    page.traits.model = page.bands.channels() == 1 ? Model::Grey : Model::Rgb;
    page.traits.bandsAfterAlpha = 0;
}

void fitDepth(Picture& page, Fitted& result, const Format& format, const tools::Levels& levels) {
    const int from = page.bands.depth();
    const bool isAsCoarse = format.is(result.document.format.c_str());
    if (format.is(".pbm") && !isAsCoarse) lose(result, "shades of grey (it is black and white)");
    if (format.is(".hdr") && !isAsCoarse && from != CV_8U) {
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
    page.bands = tools::toDepth(page.bands, depth, levels);
    if (!page.alpha.empty()) page.alpha = fromReal(toReal(page.alpha), depth);
    page.traits.stored.reset();
}

void fitGeometry(Traits& traits, Fitted& result, const Format& format) {
    std::optional<Resolution>& resolution = traits.resolution;
    const bool isShape = resolution && resolution->unit == Resolution::Unit::None;
    if (isShape && resolution->x == resolution->y && !format.isTiff()) resolution.reset();
    if (resolution && !format.has(F::kResolution)) {
        lose(result, isShape ? "the pixels' shape" : "the resolution");
        resolution.reset();
    }
    if (traits.orientation != 1 && !format.has(F::kExif)) lose(result, "the orientation");
    const bool needsExif =
        (traits.orientation != 1 && format.has(F::kExif)) || (resolution && format.has(F::kResolutionInExif));
    const auto isExif = [](const Block& block) { return block.name == Block::kExif; };
    if (needsExif && std::none_of(traits.blocks.begin(), traits.blocks.end(), isExif)) {
        traits.blocks.push_back({Block::kExif, exifBlockOf(traits)});
    }
}

}  // namespace

Fitted fitted(const Document& document, const Format& format) {
    Fitted result{document};
    if (document.replacesItsFile) {
        result.losses = document.leftBehind;
        if (document.format.empty()) lose(result, "the metadata of a format that extblur only reads");
    }
    fitPages(result, format);
    std::vector<Picture>& pages = result.document.pages;
    const std::vector<Picture> before = pages;
    tools::Levels levels;  // one scale for all pages
    for (Picture& page : pages) {
        if (std::max(page.bands.cols, page.bands.rows) > format.longestSide) {
            throw std::runtime_error(
                cv::format("its format holds at most %d pixels a side", format.longestSide));
        }
        fitBlocks(page, result, format);
        fitColour(page, result, format);
        fitAlpha(page, result, format);
        if (format.has(F::kAnySamples) || format.depths.back() >= CV_32F) continue;
        blackenHoles(page, format);
        levels.include(page.bands);
    }
    for (std::size_t i = 0; i < pages.size(); ++i) {
        fitDepth(pages[i], result, format, levels);
        fitBands(pages[i], result, format);
        fitMap(pages[i], before[i], result, format);
        fitGeometry(pages[i].traits, result, format);
    }
    return result;
}

}  // namespace extblur
