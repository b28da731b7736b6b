// What the reader and the writer of maps share.
#pragma once

#include <gdal_pam.h>

#include "extblur/maps.hpp"

namespace extblur {

using Dataset = std::shared_ptr<void>;

struct MapSource {
    Dataset dataset;
    bool isTiff = false;
    /// The same without its sidecars, if it is a map only by those.
    Dataset alone{};
    std::vector<int> dataBands{};  ///< the numbers of all but alpha
    int alphaBand = 0;
    double opaque = 0;  ///< its level in that band
    std::vector<int> overviewFactors{};
    Bytes worldFile{};
};

/// Null if GDAL cannot read it.
Dataset openDataset(const std::string& name);
Dataset ownedDataset(GDALDatasetH handle);
GDALDriverH driverNamed(const char* name);
Dataset datasetInMemory(cv::Size size, int bands, GDALDataType type);

/// Makes a file in GDAL's memory.
void setContents(const std::string& name, const Bytes& bytes);

/// Throws GDAL's last complaint unless `isDone`.
void checkGdal(bool isDone);

/// Reads or writes a whole band as an image of one channel.
void transferBand(GDALRWFlag direction, GDALRasterBandH band, const cv::Mat& image);

/// The narrowest of GDAL's types that holds such samples.
GDALDataType gdalTypeOf(SampleType type);

/// Of a dataset or a band; empty if there is no such item.
std::string metadataItem(GDALMajorObjectH object, const char* key, const char* domain = "IMAGE_STRUCTURE");

}  // namespace extblur
