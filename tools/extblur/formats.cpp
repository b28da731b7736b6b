#include "extblur/formats.hpp"

namespace extblur {

const Format* formatOf(const Path& path) {
    using F = Format;
    constexpr unsigned kPlain = F::kGrey | F::kRgb;
    constexpr unsigned kAnyColours = kPlain | F::kCmyk | F::kAnyBands;
    constexpr unsigned kOfTiff = ~(F::kHdr | F::kTwelveBits | F::kResolutionInExif | F::kPrimaries);
    constexpr unsigned kOfPhoto = F::kRgb | F::kProfile | F::kResolution | F::kExif;
    constexpr unsigned kOfNewPhoto = kOfPhoto | F::kStraightAlpha | F::kResolutionInExif;
    constexpr unsigned kOfHeif = kOfNewPhoto | F::kHdr | F::kTwelveBits;
    constexpr unsigned kOfExr =
        kPlain | F::kAnyBands | F::kPremultipliedAlpha | F::kFrames | F::kResolution | F::kPrimaries;
    const std::vector<int> whole{CV_8U, CV_16U};
    static const std::vector<Format> kFormats{
        {{".tif", ".tiff", ".gtif", ".gtiff", ".geotiff"}, &encodeTiff, {}, kOfTiff},
        {{".btf", ".tf8", ".tf2"}, &encodeTiff, {}, kOfTiff},
        {{".png"}, &encodePng, whole, kOfPhoto | F::kGrey | F::kStraightAlpha | F::kHdr | F::kMap},
        {{".jpg", ".jpeg", ".jpe", ".jfif", ".jif", ".jfi"},
         &encodeJpeg,
         {CV_8U},
         kOfPhoto | F::kGrey | F::kMap,
         65500},
        {{".webp"}, &encodeWebp, {CV_8U}, kOfNewPhoto | F::kFrames | F::kMap, 16383},
        {{".heic", ".heif", ".hif"}, &encodeHeif, whole, kOfHeif, 16384},
        {{".avif"}, &encodeHeif, whole, kOfHeif, 16384},
        {{".jxl"}, &encodeJxl, {CV_8U, CV_16U, CV_32F}, kOfNewPhoto | F::kGrey | F::kHdr | F::kFrames},
        {{".gif"}, &encodeGif, {CV_8U}, F::kRgb | F::kFrames | F::kMap, 65535},
        {{".bmp", ".dib"}, &encodeWithOiio, {CV_8U}, kPlain | F::kResolution | F::kMap},
        {{".jp2", ".jpf", ".jpx"}, &encodeWithOiio, whole, kPlain | F::kStraightAlpha | F::kMap},
        {{".j2k", ".j2c", ".jpc"}, &encodeWithOiio, whole, kPlain | F::kStraightAlpha},
        {{".exr"}, &encodeExr, {CV_32F}, kOfExr},
        {{".hdr", ".pic", ".rgbe"}, &encodeRadiance, {CV_32F}, F::kRgb},
        {{".pam"}, &encodePam, whole, kAnyColours | F::kStraightAlpha | F::kAnyPages},
        {{".pnm", ".pxm"}, &encodePnm, whole, kPlain},
        {{".ppm"}, &encodePnm, whole, F::kRgb},
        {{".pgm"}, &encodePnm, whole, F::kGrey},
        {{".pbm"}, &encodePnm, {CV_8U}, F::kGrey},
        {{".pfm"}, &encodePfm, {CV_32F}, kPlain},
        {{".ras", ".sr", ".sun"}, &encodeSunRaster, {CV_8U}, F::kRgb}};
    const std::string extension = lowerExtensionOf(path);
    const auto found = std::find_if(kFormats.begin(), kFormats.end(), [&](const Format& format) {
        return std::count(format.extensions.begin(), format.extensions.end(), extension) > 0;
    });
    return found != kFormats.end() ? &*found : nullptr;
}

}  // namespace extblur
