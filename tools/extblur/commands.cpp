#include "extblur/commands.hpp"

#include <opencv2/extbinomial.hpp>
#include <opencv2/imgproc.hpp>

#include "common/levels.hpp"
#include "extblur/colour.hpp"
#include "extblur/holes.hpp"
#include "extblur/transparency.hpp"

namespace extblur {
namespace {

namespace eb = cv::extbinomial;

Filter filterOf(const Options& options, const cv::Mat& mask) {
    return [&options, mask](const cv::Mat& image) {
        const double sigmaY = options.sigmaY.value_or(options.sigma);
        cv::Mat result;
        if (!mask.empty()) {
            eb::maskedBlur(image, mask, result, options.sigma, false, options.tolerance);
        } else if (options.angle) {
            eb::directionalBlur(image, result, std::max(options.sigma, kLeastTurnedSigma),
                                std::max(sigmaY, kLeastTurnedSigma), *options.angle, options.border);
        } else {
            constexpr double kNoBlur = 1e-9;  // the library takes 0 for "as across"
            const double down = std::max(sigmaY, kNoBlur);
            const auto filter =
                options.degree > 0
                    ? eb::ExtBinomialFilter::create(options.sigma, down, options.degree, options.border)
                    : eb::ExtBinomialFilter::createGaussian({}, options.sigma, down, options.border,
                                                            options.tolerance);
            filter->apply(image, result);
        }
        return result;
    };
}

Picture blurredWhereValid(const Picture& picture, const Options& options, const ValidSamples& valid) {
    if (valid.areAlikeInAllBands()) return blurred(picture, filterOf(options, valid.inBand(0)));
    std::vector<cv::Mat> bands;
    for (int band = 0; band < picture.bands.channels(); ++band) {
        const Picture alone{someBands(picture.bands, band, 1), picture.alpha, picture.traits};
        bands.push_back(blurred(alone, filterOf(options, valid.inBand(band))).bands);
    }
    return {joined(bands),
            picture.alpha.empty() ? cv::Mat() : filterOf(options, valid.inAnyBand())(picture.alpha),
            picture.traits};
}

/// The samples that are not valid may come out changed, by the way through alpha or linear light.
Picture blur(const Picture& picture, Options options, const ValidSamples& valid) {
    // That way leads through floats, whose exactness 8 bits could not show.
    const bool isInFloats = options.isLinear || !picture.alpha.empty();
    if (isInFloats && picture.bands.depth() == CV_8U && options.tolerance < 0) options.tolerance = 1e-4;
    const auto plain = [&](const Picture& given) { return blurredWhereValid(given, options, valid); };
    return options.isLinear ? inLinearLight(picture, plain) : plain(picture);
}

/// Of a picture that is one band of data.
Traits traitsOfGrey(const Picture& picture) {
    const Traits& source = picture.traits;
    Traits traits;
    traits.resolution = source.resolution;
    traits.orientation = source.orientation;
    traits.milliseconds = source.milliseconds;
    traits.isPreview = source.isPreview;
    traits.isSubPage = source.isSubPage;
    traits.description = source.description;
    traits.isDescriptionStale = source.isDescriptionStale || picture.bands.channels() > 1;
    std::copy_if(source.blocks.begin(), source.blocks.end(), std::back_inserter(traits.blocks),
                 [](const Block& block) { return block.role != Block::Role::Levels; });
    traits.map = source.map;
    traits.map.hasOwnNumbers = false;
    traits.map.isZeroWhite = false;
    return traits;
}

/// Of the full pages. A preview is filtered to scale.
double scaleOf(const Picture& page, const Document& document) {
    if (!page.traits.isPreview) return 1;
    int fullWidth = 0;
    for (const Picture& other : document.pages) fullWidth = std::max(fullWidth, other.bands.cols);
    return static_cast<double>(page.bands.cols) / fullWidth;
}

Options scaledBy(double scale, Options options) {
    options.sigma *= scale;
    if (options.sigmaY) *options.sigmaY *= scale;
    return options;
}

/// As a share of white.
cv::Mat edgeStrength(const Picture& picture, const Options& options) {
    const cv::Mat image = picture.alpha.empty() ? picture.bands : weightedByAlpha(picture);
    cv::Mat strength;
    eb::edgeMagnitude(image, strength, options.sigma, options.degree, options.border, options.tolerance);
    cv::patchNaNs(strength);
    return strength / tools::whiteOf(image.depth());
}

/// The strongest edge of all pages becomes white.
void findEdges(Document& document, const Options& options) {
    // A flat picture stays black: its rounding errors are far below this.
    double strongest = 1e-4 / std::max(options.sigma, 1.0);
    std::vector<cv::Mat> strengths;
    for (const Picture& page : document.pages) {
        if (page.bands.channels() > page.colourBands()) {
            document.noteChange("the edges of all bands are in one");
        }
        const double scale = scaleOf(page, document);
        strengths.emplace_back(edgeStrength(page, scaledBy(scale, options)) * scale);
        if (!page.traits.isPreview) strongest = std::max(strongest, cv::norm(strengths.back(), cv::NORM_INF));
    }
    for (std::size_t i = 0; i < strengths.size(); ++i) {
        Picture& page = document.pages[i];
        page = {fromReal(cv::min(strengths[i] / strongest, 1), page.bands.depth()), page.alpha,
                traitsOfGrey(page)};
        keepOffNoData(page);
    }
}

/// A map's alpha is its footprint, which keeps its outline.
Picture blurKeepingFootprint(const Picture& map, const Options& options, const cv::Mat& mask) {
    const Picture page = withPremultiplied(map, false);
    const cv::Mat footprint = page.alpha != tools::blackOf(page.alpha.depth());
    const bool hasHoles = options.optionWithoutHoles.empty() && isZeroAnywhere(footprint);
    Picture result = blur(page, options, ValidSamples(page, hasHoles ? inBoth(mask, footprint) : mask));
    result.alpha = page.alpha;
    result = withPremultiplied(result, map.traits.isPremultiplied);
    result.alpha = map.alpha;
    return result;
}

Picture sharpen(const Picture& picture, const Options& options) {
    Picture result = withPremultiplied(picture, false);
    result.bands = result.bands.clone();
    if (!result.alpha.empty()) {
        // Hidden pixels take the colour of the visible ones near them, so that they add no contrast.
        blur(result, options, ValidSamples(result))
            .bands.copyTo(result.bands, result.alpha == tools::blackOf(result.alpha.depth()));
    }
    eb::blurSharpen(result.bands, result.bands, options.sigma, options.smooth, options.amount,
                    options.threshold, options.degree, options.border, options.tolerance);
    return withPremultiplied(result, picture.traits.isPremultiplied);
}

cv::Mat maskFor(const Picture& page, const cv::Mat& mask) {
    const cv::Size size = page.bands.size();
    if (mask.empty() || mask.size() == size) return mask;
    if (!page.traits.isPreview) {
        throw std::runtime_error(
            cv::format("it is %dx%d, and the mask is %dx%d", size.width, size.height, mask.cols, mask.rows));
    }
    cv::Mat smaller;
    cv::resize(mask, smaller, size, 0, 0, cv::INTER_AREA);
    return smaller;
}

void checkHolesCanBeLeftOut(const Picture& page, const Options& options) {
    const bool isBlur = options.command == Command::Blur;
    if ((isBlur && options.optionWithoutHoles.empty()) || ValidSamples(page).areAll()) return;
    throw std::runtime_error(
        "it has no-data or numbers that are not finite, which " +
        (isBlur ? "a blur with " + options.optionWithoutHoles + " cannot" : "only the command blur can") +
        " leave out");
}

Document compareFirstPage(const Document& document, const Options& options) {
    Picture page = flattened(document.pages.front());
    if (page.traits.model == Model::Cmyk) page = inSrgb(page);
    const bool isWhole = document.pages.size() == 1 && page.bands.channels() == page.colourBands();
    page.bands = someBands(page.bands, 0, page.colourBands());
    Document sheet{{compare(page, options)}, 0, document.format, document.changes};
    sheet.leaveBehind("the picture at its own size");
    if (!isWhole) sheet.noteChange("it compares the colours of the first page only");
    if (page.traits.map.hasPosition || page.traits.map.noData) {
        sheet.noteChange("it is no map, and has no position or no-data value");
    }
    return sheet;
}

}  // namespace

cv::Mat maskOf(const Picture& picture) {
    const Picture light = inSrgb({picture.bands, picture.alpha, {picture.traits.model}});
    cv::Mat mask = cv::Mat::zeros(light.bands.size(), CV_8U);
    for (int band = 0; band < light.colourBands(); ++band) mask |= someBands(light.bands, band, 1) != 0;
    if (!light.alpha.empty()) mask &= light.alpha != tools::blackOf(light.alpha.depth());
    if (const ValidSamples valid(picture); !valid.areAll()) mask &= valid.inAnyBand();
    return mask;
}

Document applyCommand(Document document, const Options& options, const cv::Mat& mask) {
    for (const Picture& page : document.pages) checkHolesCanBeLeftOut(page, options);
    if (options.command == Command::Compare) return compareFirstPage(document, options);
    if (options.command == Command::Edges) {
        findEdges(document, options);
        return document;
    }
    for (Picture& page : document.pages) {
        const Options scaled = scaledBy(scaleOf(page, document), options);
        const cv::Mat chosen = maskFor(page, mask);
        const ValidSamples valid(page, chosen);
        Picture result = options.command == Command::Sharpen ? sharpen(page, scaled)
                         : page.hasFootprint()               ? blurKeepingFootprint(page, scaled, chosen)
                                                             : blur(page, scaled, valid);
        keepOffNoData(result);
        valid.restoreOthers(page, result);
        if (page.hasFootprint()) {
            page.bands.copyTo(result.bands, page.alpha == tools::blackOf(page.alpha.depth()));
        }
        page = std::move(result);
    }
    return document;
}

}  // namespace extblur
