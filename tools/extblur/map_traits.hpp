// What a map has beside its pixels. GDAL's documentation of its GeoTIFF driver defines all of it.
#pragma once

#include <opencv2/core.hpp>
#include <optional>
#include <string>
#include <vector>

namespace extblur {

struct TiffTag {
    std::uint32_t number;
    int type;
    std::vector<uchar> values;
};

struct MapTraits {
    /// The tags that give its position, as they are stored.
    std::vector<TiffTag> position{};
    /// Exif's number. A position is that of the pixels as they lie, so these are not turned upright.
    int orientation = 1;
    std::string metadata{};  ///< GDAL's list of items, in XML
    /// A sample of this value is a hole in its band.
    std::optional<double> noData{};
    /// Empty, or a byte for each pixel that is 0 at a hole in all bands.
    cv::Mat mask{};

    /// The value of the item of `metadata` that has this name, or nothing.
    std::string item(const std::string& name) const;
    /// Removes the items whose opening tag has these characters.
    void dropItems(const std::string& attribute);
    /// Removes what `metadata` says of each band, such as the scale and the unit of its numbers.
    void dropItemsOfBands() { dropItems(" sample=\""); }
};

}  // namespace extblur
