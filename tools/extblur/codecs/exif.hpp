// The block of camera's facts that JPEG, WebP, HEIF and JPEG XL share.
#pragma once

#include <OpenImageIO/imageio.h>

#include "extblur/picture.hpp"

namespace extblur {

struct Exif {
    int orientation = 1;
    std::optional<Resolution> resolution{};
};

/// The block may have up to 10 bytes of its format's own in front.
Exif exifIn(const std::vector<uchar>& block);

/// From a block that OpenImageIO has taken apart.
Exif exifIn(const OIIO::ImageSpec& spec);

/// A block that gives the resolution alone, with nothing in front.
std::vector<uchar> exifBlockOf(const Resolution& resolution);

}  // namespace extblur
