#include "extblur/colour.hpp"

#include <lcms2.h>

#include <memory>

#include "common/levels.hpp"
#include "extblur/transparency.hpp"

namespace extblur {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using Curve = std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)>;

Profile opened(const std::vector<uchar>& bytes) {
    return {bytes.empty() ? nullptr
                          : cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size())),
            &cmsCloseProfile};
}

Profile srgb() {
    return {cmsCreate_sRGBProfile(), &cmsCloseProfile};
}

/// 16-bit colour in sRGB; empty if the profile cannot give that.
cv::Mat throughProfile(const cv::Mat& colour, const Profile& profile) {
    const cmsUInt32Number layout = colour.channels() == 1   ? TYPE_GRAY_16
                                   : colour.channels() == 3 ? TYPE_RGB_16
                                                            : TYPE_CMYK_16;
    const std::unique_ptr<void, decltype(&cmsDeleteTransform)> transform(
        cmsCreateTransform(profile.get(), layout, srgb().get(), TYPE_RGB_16, INTENT_RELATIVE_COLORIMETRIC,
                           cmsFLAGS_BLACKPOINTCOMPENSATION | cmsFLAGS_NOOPTIMIZE),
        &cmsDeleteTransform);
    if (!transform) return {};
    cv::Mat result(colour.size(), CV_16UC3);
    for (int y = 0; y < colour.rows; ++y) {
        cmsDoTransform(transform.get(), colour.ptr(y), result.ptr(y), colour.cols);
    }
    return colour.channels() == 1 ? someBands(result, 1, 1) : result;
}

cv::Mat rgbOfInks(const cv::Mat& inks) {
    const cv::Mat paper = cv::Scalar::all(1) - toReal(inks);
    const cv::Mat black = someBands(paper, 3, 1);
    return fromReal(someBands(paper, 0, 3).mul(joined({black, black, black})), inks.depth());
}

/// From a band's numbers to light.
Curve curveOf(const Picture& picture, int band) {
    Profile profile = opened(picture.traits.profile);
    if (!profile && picture.traits.gamma > 0) {
        return {cmsBuildGamma(nullptr, picture.traits.gamma), &cmsFreeToneCurve};
    }
    const bool isGrey = profile && picture.traits.model == Model::Grey;
    if (!profile) profile = srgb();
    const cmsTagSignature tags[] = {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag};
    const auto* curve =
        static_cast<const cmsToneCurve*>(cmsReadTag(profile.get(), isGrey ? cmsSigGrayTRCTag : tags[band]));
    if (curve == nullptr) {
        throw std::runtime_error("--linear needs tone curves, and its colour profile has none");
    }
    return {cmsDupToneCurve(curve), &cmsFreeToneCurve};
}

/// A curve from 0 to 1 as a table over the square root of its input, which is fine enough near black.
class CurveTable {
public:
    explicit CurveTable(const cmsToneCurve* curve) : curve_(curve), values_(kSteps + 2) {
        for (int i = 0; i <= kSteps; ++i) {
            values_[i] = cmsEvalToneCurveFloat(curve, static_cast<float>(i * i) / (kSteps * kSteps));
        }
    }

    template <class Real>
    void applyTo(cv::Mat& image, int band) const {
        for (int y = 0; y < image.rows; ++y) {
            for (int x = 0; x < image.cols; ++x) {
                Real& sample = image.ptr<Real>(y, x)[band];
                sample = at(static_cast<float>(sample));
            }
        }
    }

private:
    static constexpr int kSteps = 4096;

    float at(float value) const {
        if (!(value >= 0 && value <= 1)) {
            return std::isfinite(value) ? cmsEvalToneCurveFloat(curve_, value) : value;
        }
        const float position = std::sqrt(value) * kSteps;
        const auto i = static_cast<int>(position);
        return values_[i] + (position - static_cast<float>(i)) * (values_[i + 1] - values_[i]);
    }

    const cmsToneCurve* curve_;
    std::vector<float> values_;
};

void applyCurve(const cmsToneCurve* curve, cv::Mat& image, int band) {
    const CurveTable table(curve);
    image.depth() == CV_32F ? table.applyTo<float>(image, band) : table.applyTo<double>(image, band);
}

}  // namespace

bool isProfileFor(const std::vector<uchar>& profile, Model model) {
    const Profile open = opened(profile);
    return open && cmsGetColorSpace(open.get()) == (model == Model::Grey  ? cmsSigGrayData
                                                    : model == Model::Rgb ? cmsSigRgbData
                                                                          : cmsSigCmykData);
}

Picture inSrgb(const Picture& picture) {
    Picture result = withPremultiplied(picture, false);
    const cv::Mat colour = someBands(result.bands, 0, picture.colourBands());
    cv::Mat converted;
    if (const Profile profile = opened(picture.traits.profile); profile && colour.depth() < CV_32F) {
        converted = throughProfile(tools::toDepth(colour, CV_16U), profile);
    }
    const bool isInk = picture.traits.model == Model::Cmyk;
    if (converted.empty()) converted = isInk ? rgbOfInks(colour) : colour;
    result.bands =
        joined({tools::toDepth(converted, colour.depth()),
                someBands(result.bands, colour.channels(), result.bands.channels() - colour.channels())});
    result.traits.profile.clear();
    if (isInk) result.traits.model = Model::Rgb;
    return result;
}

Picture inLinearLight(const Picture& picture, const std::function<Picture(const Picture&)>& change) {
    if (picture.traits.model == Model::Cmyk) {
        throw std::runtime_error("--linear needs grey or RGB, and this is CMYK");
    }
    const int depth = picture.bands.depth();
    if (depth >= CV_32F && picture.traits.profile.empty()) return change(picture);

    Picture light{toReal(picture.bands).clone(), picture.alpha.empty() ? cv::Mat() : toReal(picture.alpha),
                  picture.traits};
    light = withPremultiplied(light, false);
    std::vector<Curve> curves;
    for (int band = 0; band < picture.colourBands(); ++band) {
        applyCurve(curves.emplace_back(curveOf(picture, band)).get(), light.bands, band);
    }
    light = change(light);
    for (int band = 0; band < picture.colourBands(); ++band) {
        const Curve inverse(cmsReverseToneCurveEx(32768, curves[band].get()), &cmsFreeToneCurve);
        if (!inverse) {
            throw std::runtime_error("--linear cannot invert the tone curves of its colour profile");
        }
        applyCurve(inverse.get(), light.bands, band);
    }
    light = withPremultiplied(light, picture.traits.isPremultiplied);
    return {fromReal(light.bands, depth), light.alpha.empty() ? cv::Mat() : fromReal(light.alpha, depth),
            light.traits};
}

}  // namespace extblur
