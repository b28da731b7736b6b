// An image with all that its file says about it.
#pragma once

#include <array>
#include <memory>
#include <opencv2/core.hpp>
#include <optional>
#include <string>
#include <vector>

namespace extblur {

using Bytes = std::string;

/// What a picture's first bands mean. The value is their number; any others are data.
enum class Model { Grey = 1, Rgb = 3, Cmyk = 4 };

struct SampleType {
    enum class Kind { Unsigned, Signed, Real };
    Kind kind;
    int bits;

    /// The ends of its finite numbers.
    double least() const;
    double most() const;
    /// In which such samples are filtered.
    int depth() const;
};

/// Primaries and a tone curve, by their numbers in ITU-T H.273.
struct ColourCodes {
    enum { kUnspecified = 2 };
    enum { kSrgbPrimaries = 1, kDisplayP3 = 12 };
    enum { kGamma22 = 4, kGamma28 = 5, kLinear = 8, kSrgbCurve = 13, kPq = 16, kHlg = 18 };

    int primaries = kSrgbPrimaries;
    int transfer = kSrgbCurve;
    bool isFullRange = true;

    bool isHdr() const { return transfer == kPq || transfer == kHlg; }
};

/// The chromaticities of red, green, blue and white.
using Primaries = std::array<cv::Point2f, 4>;

/// Without a unit, it gives only the pixels' shape.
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

/// Metadata that is passed on as it is stored, so only to a file of the same format.
struct Block {
    enum class Role {
        Record,  ///< such as a date or a position; only a result that replaces its input gets it
        Layout,  ///< says where the pixels lie, or which view they show
        Levels,  ///< says what the numbers mean
    };
    static constexpr const char* kExif = "Exif";
    static constexpr const char* kXmp = "XMP";
    static constexpr const char* kPhotoshop = "IPTC and Photoshop's resources";

    std::string name;  ///< for messages; empty if its loss needs no word, as other traits say the same
    Bytes bytes;
    std::string code{};  ///< the format's own name for it, where its writer needs one
    Role role = Role::Record;
};

/// The map as GDAL has opened it.
struct MapSource;

struct MapTraits {
    std::shared_ptr<const MapSource> source{};
    bool hasPosition = false;
    bool hasMetadata = false;
    bool hasBandMetadata = false;  ///< such as a scale or a unit
    bool isZeroWhite = false;
    /// Whether the bands are still those of the source, so that their scales, units and names hold.
    bool hasOwnNumbers = true;
    std::optional<double> noData{};
    /// Empty, or a byte for each sample that is 0 where that has the no-data value.
    cv::Mat hasData{};
    /// Empty, or a byte for each pixel that is 0 at a hole in all bands.
    cv::Mat mask{};
};

struct Traits {
    Model model = Model::Grey;
    bool isPremultiplied = false;
    int bandsAfterAlpha = 0;
    /// Set where the file's samples are of a type that cannot be filtered, and are held as a wider one.
    std::optional<SampleType> stored{};
    std::vector<uchar> profile{};  ///< ICC; it overrules the next two
    std::optional<Primaries> primaries{};
    double gamma = 0;
    /// Set where no profile can say the same, as for HDR.
    std::optional<ColourCodes> codes{};
    std::optional<Resolution> resolution{};
    int orientation = 1;     ///< Exif's number for how the pixels lie
    int milliseconds = 0;    ///< for which a frame is shown
    bool isPreview = false;  ///< a smaller copy of another page
    bool isSubPage = false;  ///< a preview in a TIFF's SubIFD
    /// A TIFF's own, where it lays out a stack of pages.
    std::string description{};
    bool isDescriptionStale = false;
    bool isPlanar = false;
    std::vector<std::string> bandNames{};  ///< an OpenEXR file's, with alpha's among them
    int significantBits = 16;              ///< fewer if the file's samples were scaled up to 16 bits
    std::vector<Block> blocks{};
    MapTraits map{};
};

struct Picture {
    cv::Mat bands;    ///< all but alpha; colour is in the order R, G, B
    cv::Mat alpha{};  ///< of the same depth; empty if opaque
    Traits traits{};

    int colourBands() const { return static_cast<int>(traits.model); }
    SampleType storedType() const;
    /// Whether its alpha is the outline of a map.
    bool hasFootprint() const { return traits.map.hasPosition && !alpha.empty(); }
    /// Viewers give a tenth of a second to a frame that names no time.
    int shownMilliseconds() const { return traits.milliseconds > 0 ? traits.milliseconds : 100; }
};

struct Document {
    std::vector<Picture> pages{};
    int plays = 0;  ///< of an animation; 0 is for ever
    /// The first extension of the file's format, if extblur writes that.
    std::string format{};
    /// What the file had and these pages lack, or have in another form, with what became of it.
    std::vector<std::string> changes{};
    /// The metadata that no result can be given. It matters to one that would replace the file.
    std::vector<std::string> leftBehind{};
    bool replacesItsFile = false;

    void noteChange(const std::string& change);
    void leaveBehind(const std::string& what);
};

void addOnce(std::vector<std::string>& list, const std::string& entry);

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

void turnUpright(Picture& picture);

}  // namespace extblur
