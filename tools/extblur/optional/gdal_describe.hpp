// Gives a dataset that has a page's pixels all else that makes it a map.
#pragma once

#include "extblur/optional/gdal.hpp"

namespace extblur {

/// In a dataset, of the page's band at this index.
int numberOfBand(const Picture& page, int index);
GDALRasterBandH sourceBandOf(const Picture& page, std::size_t index);

/// Its position, metadata and holes. Unless the dataset holds its numbers exactly, the holes need a mask.
void describeMap(GDALDatasetH dataset, const Picture& page, bool isExact, bool withRecords);

/// Only the metadata's items, with or without those of the main domain.
void copyAllItems(GDALDatasetH dataset, const Picture& page, bool withRecords, bool withMain);

}  // namespace extblur
