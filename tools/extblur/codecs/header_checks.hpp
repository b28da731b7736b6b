#pragma once

#include "extblur/codecs/codecs.hpp"

namespace extblur {

/// What a header says, and OpenImageIO does not pass on.
struct HeaderFacts {
    std::vector<uchar> exif{};  ///< a JPEG's
    bool isMap = false;         ///< a JPEG 2000 that has a position
    int bands = 0;              ///< a PSD's
};

/// Refuses what OpenImageIO must not be given, asking each format's own library where it has one: a file that
/// it would misread or call damaged, and a JPEG, JPEG 2000 or GIF past the limit, for which it takes memory
/// before it tells the size.
HeaderFacts checkHeaders(const Path& path, const std::string& format);

}  // namespace extblur
