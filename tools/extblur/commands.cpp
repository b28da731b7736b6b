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
Traits traitsOfGrey(const Traits& source) {
    Traits traits;
    traits.resolution = source.resolution;
    traits.milliseconds = source.milliseconds;
    traits.isPreview = source.isPreview;
    traits.corner = source.corner;
    traits.frame = source.frame;
    traits.map = source.map;
    traits.map.dropItemsOfBands();
    return traits;
}

Picture edges(const Picture& picture, const Options& options) {
    const cv::Mat image = picture.alpha.empty() ? picture.bands : weightedByAlpha(picture);
    cv::Mat strength;
    eb::edgeMagnitude(image, strength, options.sigma, options.degree, options.border, options.tolerance);
    cv::patchNaNs(strength);

    // A flat picture stays black: its rounding errors are far below this.
    const double faintest = 1e-4 * tools::whiteOf(image.depth()) / std::max(options.sigma, 1.0);
    double strongest = 0;
    cv::minMaxLoc(strength, nullptr, &strongest);
    return {tools::toDepth(strength / std::max(strongest, faintest), picture.bands.depth()), picture.alpha,
            traitsOfGrey(picture.traits)};
}

Picture sharpen(const Picture& picture, const Options& options) {
    Picture result = withPremultiplied(picture, false);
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
        "it has no-data, which " +
        (isBlur ? "a blur with " + options.optionWithoutHoles + " cannot" : "only the command blur can") +
        " leave out");
}

Document compareFirstPage(const Document& document, const Options& options) {
    Picture page = flattened(document.pages.front());
    if (page.traits.model == Model::Cmyk) page = inSrgb(page);
    const bool isWhole = document.pages.size() == 1 && page.bands.channels() == page.colourBands();
    page.bands = someBands(page.bands, 0, page.colourBands());
    Document sheet{{compare(page, options)}, 0, document.changes};
    if (!isWhole) sheet.noteChange("it compares the colours of the first page only");
    if (!page.traits.map.position.empty() || page.traits.map.noData) {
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
    int fullWidth = 0;
    for (const Picture& page : document.pages) fullWidth = std::max(fullWidth, page.bands.cols);
    for (Picture& page : document.pages) {
        Options scaled = options;
        if (page.traits.isPreview) {
            const double scale = static_cast<double>(page.bands.cols) / fullWidth;
            scaled.sigma *= scale;
            if (scaled.sigmaY) *scaled.sigmaY *= scale;
        }
        if (options.command == Command::Edges && page.bands.channels() > page.colourBands()) {
            document.noteChange("the edges of all bands are in one");
        }
        const ValidSamples valid(page, maskFor(page, mask));
        Picture result = options.command == Command::Blur    ? blur(page, scaled, valid)
                         : options.command == Command::Edges ? edges(page, scaled)
                                                             : sharpen(page, scaled);
        keepOffNoData(result);
        valid.restoreOthers(page, result);
        page = std::move(result);
    }
    return document;
}

}  // namespace extblur
