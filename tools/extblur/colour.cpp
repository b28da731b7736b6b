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

/// For 16 bits or floats. Empty if the profiles cannot give that.
cv::Mat transformed(const cv::Mat& colour, const Profile& from, const Profile& to) {
    const auto layoutOf = [&](const Profile& profile) {
        return cmsFormatterForColorspaceOfProfile(profile.get(), colour.elemSize1(),
                                                  colour.depth() == CV_32F ? TRUE : FALSE);
    };
    if (!from || !to || static_cast<int>(T_CHANNELS(layoutOf(from))) != colour.channels()) return {};
    const std::unique_ptr<void, decltype(&cmsDeleteTransform)> transform(
        cmsCreateTransform(from.get(), layoutOf(from), to.get(), layoutOf(to), INTENT_RELATIVE_COLORIMETRIC,
                           cmsFLAGS_BLACKPOINTCOMPENSATION | cmsFLAGS_NOOPTIMIZE),
        &cmsDeleteTransform);
    if (!transform) return {};
    cv::Mat result(colour.size(), CV_MAKETYPE(colour.depth(), T_CHANNELS(layoutOf(to))));
    for (int y = 0; y < colour.rows; ++y) {
        cmsDoTransform(transform.get(), colour.ptr(y), result.ptr(y), colour.cols);
    }
    return colour.channels() == 1 && result.channels() == 3 ? someBands(result, 1, 1) : result;
}

/// Viewers show a still picture that has one of television's curves, or none, with that of sRGB.
bool isShownAsSrgb(int transfer) {
    const auto codes = {0, 1, 2, 6, 7, 11, 12, 13, 14, 15};
    return std::count(codes.begin(), codes.end(), transfer) > 0;
}

Curve curveOfCode(int transfer) {
    if (isShownAsSrgb(transfer)) {
        return {cmsDupToneCurve(static_cast<const cmsToneCurve*>(cmsReadTag(srgb().get(), cmsSigRedTRCTag))),
                &cmsFreeToneCurve};
    }
    const double gamma = transfer == ColourCodes::kGamma22   ? 2.2
                         : transfer == ColourCodes::kGamma28 ? 2.8
                         : transfer == ColourCodes::kLinear  ? 1
                                                             : 0;
    if (gamma == 0) {
        throw std::runtime_error(cv::format("its tone curve (number %d of H.273) cannot be read", transfer));
    }
    return {cmsBuildGamma(nullptr, gamma), &cmsFreeToneCurve};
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

std::vector<uchar> profileOf(ColourCodes codes, const std::array<cv::Point2f, 4>& corners) {
    const bool hasSrgbPrimaries = codes.primaries <= ColourCodes::kUnspecified;
    if (hasSrgbPrimaries && isShownAsSrgb(codes.transfer)) return {};
    const auto corner = [&](int i) {
        const cv::Point2f ofSrgb[] = {{0.64F, 0.33F}, {0.3F, 0.6F}, {0.15F, 0.06F}, {0.3127F, 0.329F}};
        const cv::Point2f point = hasSrgbPrimaries ? ofSrgb[i] : corners[i];
        return cmsCIExyY{point.x, point.y, 1};
    };
    const cmsCIExyYTRIPLE primaries{corner(0), corner(1), corner(2)};
    const cmsCIExyY white = corner(3);
    const Curve curve = curveOfCode(codes.transfer);
    cmsToneCurve* const curves[] = {curve.get(), curve.get(), curve.get()};
    const Profile profile(white.y > 0 ? cmsCreateRGBProfile(&white, &primaries, curves) : nullptr,
                          &cmsCloseProfile);
    cmsUInt32Number size = 0;
    if (!profile || cmsSaveProfileToMem(profile.get(), nullptr, &size) == 0) {
        throw std::runtime_error(
            cv::format("its primaries (number %d of H.273) cannot be read", codes.primaries));
    }
    std::vector<uchar> bytes(size);
    cmsSaveProfileToMem(profile.get(), bytes.data(), &size);
    return bytes;
}

cv::Mat betweenProfiles(const cv::Mat& colour, const std::vector<uchar>& from, const std::vector<uchar>& to) {
    cv::Mat result = transformed(colour, opened(from), opened(to));
    if (result.empty() || result.type() != colour.type()) {
        throw std::runtime_error("its colour profile cannot be applied");
    }
    return result;
}

Picture inSrgb(const Picture& picture) {
    Picture result = withPremultiplied(picture, false);
    const cv::Mat colour = someBands(result.bands, 0, picture.colourBands());
    cv::Mat converted;
    if (const Profile profile = opened(picture.traits.profile); profile && colour.depth() < CV_32F) {
        converted = transformed(tools::toDepth(colour, CV_16U), profile, srgb());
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
    if (picture.traits.hdr) {
        throw std::runtime_error("--linear does not know the tone curves of HDR, PQ and HLG");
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
