// The pixels of a TIFF page, however they are laid out.
#pragma once

#include "extblur/codecs/tiff_file.hpp"

namespace extblur {

SampleType sampleTypeOf(const TiffFile& file);

/// The depth in which such samples are filtered.
int depthHolding(SampleType type);

/// The page's numbers as they are stored, in that depth. A tile or strip that is not stored has `filling`.
cv::Mat readSamples(const TiffFile& file, cv::Size size, int bands, double filling);

/// Through the library's own conversion of colours, as 8-bit RGB, and as it lies.
cv::Mat readAsRgb(const TiffFile& file, cv::Size size);

}  // namespace extblur
