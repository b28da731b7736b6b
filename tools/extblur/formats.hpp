// What each output format can hold.
#pragma once

#include "extblur/codecs/codecs.hpp"

namespace extblur {

struct Format {
    enum Holds : unsigned {
        kGrey = 1U << 0,
        kRgb = 1U << 1,
        kCmyk = 1U << 2,
        kAnyBands = 1U << 3,
        kStraightAlpha = 1U << 4,
        kPremultipliedAlpha = 1U << 5,
        kProfile = 1U << 6,
        kResolution = 1U << 7,
        kFrames = 1U << 8,  ///< pages of one size
        kAnyPages = 1U << 9,
        kAnySamples = 1U << 10,
        kMap = 1U << 11,  ///< in itself, or in the files that GDAL reads beside it
        kHdr = 1U << 12,
        kTwelveBits = 1U << 13,  ///< at most, of a depth of 16
        kExif = 1U << 14,
        kResolutionInExif = 1U << 15,
        kPrimaries = 1U << 16,
    };

    std::vector<std::string> extensions;  ///< the encoder is told the first
    Encoder encode;
    std::vector<int> depths;  ///< the last serves all that are not listed
    unsigned holds;
    int longestSide = INT_MAX;

    bool has(unsigned any) const { return (holds & any) != 0; }
    bool is(const char* extension) const { return extensions.front() == extension; }
    bool isTiff() const { return encode == &encodeTiff; }
};

/// Null unless the extension names one.
const Format* formatOf(const Path& path);

}  // namespace extblur
