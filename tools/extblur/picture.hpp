// An image with all that its file says about it.
#pragma once

#include <opencv2/core.hpp>
#include <optional>
#include <string>
#include <vector>

#include "extblur/map_traits.hpp"

namespace extblur {

/// What a picture's first bands mean. The value is their number; any others are data.
enum class Model { Grey = 1, Rgb = 3, Cmyk = 4 };

struct SampleType {
    enum class Kind { Unsigned, Signed, Real };
    Kind kind;
    int bits;

    /// The ends of its finite numbers.
    double least() const;
    double most() const;
};

/// Primaries and a tone curve, by their numbers in ITU-T H.273.
struct ColourCodes {
    enum { kUnspecified = 2 };
    enum { kSrgbPrimaries = 1, kDisplayP3 = 12 };
    enum { kGamma22 = 4, kGamma28 = 5, kLinear = 8, kSrgbCurve = 13, kPq = 16, kHlg = 18 };

    int primaries = kSrgbPrimaries;
    int transfer = kSrgbCurve;

    bool isHdr() const { return transfer == kPq || transfer == kHlg; }
};

struct Resolution {
    enum class Unit { None = 1, Inch = 2, Centimetre = 3 };  ///< as TIFF and Exif number them
    double x;                                                ///< pixels in a unit
    double y;
    Unit unit;

    static Unit unitNumbered(int number) {
        return number == 2 || number == 3 ? static_cast<Unit>(number) : Unit::None;
    }
    double unitsPerInch() const { return unit == Unit::Centimetre ? 2.54 : 1; }
};

struct Traits {
    Model model = Model::Grey;
    bool isPremultiplied = false;
    int bandsAfterAlpha = 0;
    /// Set where the file's samples are of a type that cannot be filtered, and are held as wider floats.
    std::optional<SampleType> stored{};
    std::vector<uchar> profile{};  ///< ICC
    double gamma = 0;              ///< of a PNG that names one
    std::optional<Resolution> resolution{};
    int milliseconds = 0;    ///< for which a frame is shown
    bool isPreview = false;  ///< a smaller copy of another page
    /// A TIFF's own, where it lays out a stack of pages.
    std::string description{};
    bool isPlanar = false;
    /// An OpenEXR file's own: the names with alpha's among them, and where the pixels lie in the picture's
    /// frame.
    std::vector<std::string> bandNames{};
    cv::Point corner{};
    cv::Rect frame{};
    /// Of a photograph whose tone curve is for HDR, which no profile can say.
    std::optional<ColourCodes> hdr{};
    int significantBits = 16;  ///< fewer if the file's samples were scaled up to 16 bits
    MapTraits map{};
};

struct Picture {
    cv::Mat bands;    ///< all but alpha; colour is in the order R, G, B
    cv::Mat alpha{};  ///< of the same depth; empty if opaque
    Traits traits{};

    int colourBands() const { return static_cast<int>(traits.model); }
    SampleType storedType() const;
    /// Viewers give a tenth of a second to a frame that names no time.
    int shownMilliseconds() const { return traits.milliseconds > 0 ? traits.milliseconds : 100; }
};

struct Document {
    std::vector<Picture> pages{};
    int plays = 0;  ///< of an animation; 0 is for ever
    /// What the file had and these pages lack, or have in another form, with what became of it.
    std::vector<std::string> changes{};

    void noteChange(const std::string& change);
};

/// From an image that has alpha at band `alphaAt`, or none if that is negative.
Picture pictureOf(const cv::Mat& image, int alphaAt, Traits traits);
/// Grey or RGB, with alpha if the number of bands is even.
Picture pictureOf(const cv::Mat& image);
/// The other way.
cv::Mat interleaved(const Picture& picture);

cv::Mat someBands(const cv::Mat& image, int first, int count);
cv::Mat joined(const std::vector<cv::Mat>& images);
/// Between RGB and OpenCV's BGR.
cv::Mat withRedAndBlueSwapped(const cv::Mat& image);

/// Turns a picture that lies as Exif's `orientation` says.
void turnUpright(Picture& picture, int orientation);

}  // namespace extblur
