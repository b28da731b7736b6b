// The pixels of a TIFF page, however they are laid out.
#pragma once

#include "extblur/codecs/tiff_file.hpp"

namespace extblur {

SampleType sampleTypeOf(const TiffFile& file);

/// The page's numbers as they are stored, in their type's depth. A tile or strip that is not stored has 0.
cv::Mat readSamples(const TiffFile& file, cv::Size size, int bands);

/// Through the library's own conversion of colours, as 8-bit RGB, and as it lies.
cv::Mat readAsRgb(const TiffFile& file, cv::Size size);

}  // namespace extblur
