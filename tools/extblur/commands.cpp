#include "extblur/commands.hpp"

#include <opencv2/extbinomial.hpp>

#include "common/levels.hpp"

namespace extblur {

namespace eb = cv::extbinomial;

Picture blur(const Picture& picture, const Options& options) {
    const auto filter =
        eb::ExtBinomialFilter::create(options.sigma, options.sigmaY, options.degree, options.border);
    return blurred(picture, [&](const cv::Mat& image) {
        cv::Mat result;
        filter->apply(image, result);
        return result;
    });
}

Picture edges(const Picture& picture, const Options& options) {
    const cv::Mat image = picture.alpha.empty() ? picture.colour : premultiplied(picture);
    cv::Mat strength;
    eb::edgeMagnitude(image, strength, options.sigma, options.degree, options.border);
    cv::patchNaNs(strength);

    // A flat picture stays black: its rounding errors are far below this.
    const double faintest = 1e-4 * tools::whiteOf(image.depth()) / std::max(options.sigma, 1.0);
    double strongest = 0;
    cv::minMaxLoc(strength, nullptr, &strongest);
    return {tools::toDepth(strength / std::max(strongest, faintest), picture.colour.depth()), picture.alpha};
}

Picture sharpen(const Picture& picture, const Options& options) {
    cv::Mat colour = picture.colour.clone();
    if (!picture.alpha.empty()) {
        // Hidden pixels take the colour of the visible ones near them, so that they add no contrast.
        blur(picture, options).colour.copyTo(colour, picture.alpha == tools::blackOf(picture.alpha.depth()));
    }
    eb::blurSharpen(colour, colour, options.sigma, options.smooth, options.amount, options.threshold,
                    options.degree, options.border);
    return {colour, picture.alpha};
}

}  // namespace extblur
