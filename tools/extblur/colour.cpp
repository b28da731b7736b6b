#include "extblur/colour.hpp"

#include <lcms2.h>

#include <map>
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

/// The sRGB curve for a gamma of 0.
Curve curveOfGamma(double gamma) {
    return {gamma > 0 ? cmsBuildGamma(nullptr, gamma)
                      : cmsDupToneCurve(
                            static_cast<const cmsToneCurve*>(cmsReadTag(srgb().get(), cmsSigRedTRCTag))),
            &cmsFreeToneCurve};
}

const std::map<int, double> kGammasByCode{
    {ColourCodes::kGamma22, 2.2}, {ColourCodes::kGamma28, 2.8}, {ColourCodes::kLinear, 1}};

std::optional<Primaries> primariesOfCode(int code) {
    const cv::Point2f d65(0.3127F, 0.329F);
    const cv::Point2f c(0.31F, 0.316F);
    static const std::map<int, Primaries> kTable{
        {1, {{{0.64F, 0.33F}, {0.3F, 0.6F}, {0.15F, 0.06F}, d65}}},
        {4, {{{0.67F, 0.33F}, {0.21F, 0.71F}, {0.14F, 0.08F}, c}}},
        {5, {{{0.64F, 0.33F}, {0.29F, 0.6F}, {0.15F, 0.06F}, d65}}},
        {6, {{{0.63F, 0.34F}, {0.31F, 0.595F}, {0.155F, 0.07F}, d65}}},
        {8, {{{0.681F, 0.319F}, {0.243F, 0.692F}, {0.145F, 0.049F}, c}}},
        {9, {{{0.708F, 0.292F}, {0.17F, 0.797F}, {0.131F, 0.046F}, d65}}},
        {11, {{{0.68F, 0.32F}, {0.265F, 0.69F}, {0.15F, 0.06F}, {0.314F, 0.351F}}}},
        {12, {{{0.68F, 0.32F}, {0.265F, 0.69F}, {0.15F, 0.06F}, d65}}},
        {22, {{{0.63F, 0.34F}, {0.295F, 0.605F}, {0.155F, 0.077F}, d65}}}};
    const auto found = kTable.find(code <= ColourCodes::kUnspecified ? 1 : code == 7 ? 6 : code);
    return found != kTable.end() ? std::optional(found->second) : std::nullopt;
}

std::vector<uchar> profileOf(Model model, const Primaries& corners, double gamma) {
    const auto corner = [&](int i) { return cmsCIExyY{corners[i].x, corners[i].y, 1}; };
    const cmsCIExyYTRIPLE primaries{corner(0), corner(1), corner(2)};
    const cmsCIExyY white = corner(3);
    const Curve curve = curveOfGamma(gamma);
    cmsToneCurve* const curves[] = {curve.get(), curve.get(), curve.get()};
    if (!(white.y > 0)) return {};
    const Profile profile(model == Model::Grey ? cmsCreateGrayProfile(cmsD50_xyY(), curve.get())
                                               : cmsCreateRGBProfile(&white, &primaries, curves),
                          &cmsCloseProfile);
    cmsUInt32Number size = 0;
    if (!profile || cmsSaveProfileToMem(profile.get(), nullptr, &size) == 0) return {};
    std::vector<uchar> bytes(size);
    cmsSaveProfileToMem(profile.get(), bytes.data(), &size);
    return bytes;
}

cv::Mat rgbOfInks(const cv::Mat& inks) {
    const cv::Mat paper = cv::Scalar::all(1) - toReal(inks);
    const cv::Mat black = someBands(paper, 3, 1);
    return fromReal(someBands(paper, 0, 3).mul(joined({black, black, black})), inks.depth());
}

/// From a band's numbers to light.
Curve curveOf(const Picture& picture, int band) {
    Profile profile = opened(picture.traits.profile);
    if (!profile) return curveOfGamma(picture.traits.gamma);
    const bool isGrey = picture.traits.model == Model::Grey;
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

void adoptColourCodes(ColourCodes codes, Traits& traits) {
    const std::optional<Primaries> primaries = primariesOfCode(codes.primaries);
    const bool hasSrgbCurve = isShownAsSrgb(codes.transfer);
    if (!codes.isFullRange || !primaries || !(hasSrgbCurve || kGammasByCode.count(codes.transfer) > 0)) {
        traits.codes = codes;
    } else if (traits.profile.empty() && !(hasSrgbCurve && codes.primaries <= ColourCodes::kUnspecified)) {
        traits.profile =
            profileOf(Model::Rgb, *primaries, hasSrgbCurve ? 0 : kGammasByCode.at(codes.transfer));
    }
}

bool hasOwnPrimaries(const Traits& traits) {
    const Primaries usual = *primariesOfCode(ColourCodes::kSrgbPrimaries);
    return traits.model == Model::Rgb && traits.primaries &&
           !std::equal(usual.begin(), usual.end(), traits.primaries->begin(),
                       [](cv::Point2f a, cv::Point2f b) { return cv::norm(a - b) < 2e-3; });
}

bool hasOwnGamma(const Traits& traits) {
    constexpr double kUsualGamma = 2.2;
    return traits.gamma > 0 && std::abs(traits.gamma - kUsualGamma) > 0.1;
}

std::vector<uchar> profileOf(const Picture& picture) {
    const Traits& traits = picture.traits;
    return profileOf(traits.model, traits.primaries.value_or(*primariesOfCode(ColourCodes::kSrgbPrimaries)),
                     traits.gamma == 0 && picture.bands.depth() >= CV_32F ? 1 : traits.gamma);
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
    if (const auto& codes = picture.traits.codes) {
        throw std::runtime_error(codes->isHdr() ? "--linear does not know the tone curves of HDR, PQ and HLG"
                                                : "--linear does not know what its colour codes mean");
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
