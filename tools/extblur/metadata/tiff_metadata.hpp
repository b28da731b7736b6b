// The fields of a TIFF's pages that libtiff and GDAL do not write again.
#pragma once

#include "extblur/codecs/codecs.hpp"

namespace extblur {

/// Whether only GDAL knows what a field of this number means.
bool isMapField(int number);

/// The order of bytes that the pages' blocks call for.
bool needsBigEndianTiff(const Document& document);

/// Gives each page of a finished TIFF the fields that it lacks of its blocks, and of its no-data value.
void addTiffMetadata(Bytes& file, const Document& document);

}  // namespace extblur
