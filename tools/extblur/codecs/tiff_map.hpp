// The tags and mask pages that make a TIFF a map.
#pragma once

#include "extblur/codecs/tiff_file.hpp"

namespace extblur {

/// Of the present page, less the items of GDAL's that a result would make untrue.
MapTraits mapTraitsOf(const TiffFile& file);
void setMapTraits(const TiffFile& file, const MapTraits& map);

/// Makes holes of the pixels whose every band has its value in GDAL's item NODATA_VALUES.
void maskNoDataPixels(MapTraits& map, const cv::Mat& image, SampleType type);

bool isMaskPage(const TiffFile& file);
/// Gives the present page, as a mask, to the latest of `pages` that has its size.
void readMaskPage(const TiffFile& file, std::vector<Picture>& pages);
void writeMaskPage(const TiffFile& file, const Traits& traits);

}  // namespace extblur
