// The samples that hold no data.
#pragma once

#include "extblur/picture.hpp"

namespace extblur {

bool isZeroAnywhere(const cv::Mat& mask);

/// Of two masks, either of which may be empty.
cv::Mat inBoth(const cv::Mat& one, const cv::Mat& other);

/// Marks by the mask alone the pixels that lack data in any band, for numbers that are no longer the map's
/// own.
void turnNoDataIntoMask(MapTraits& map);

/// Which samples a blur takes in and changes.
class ValidSamples {
public:
    /// All but the picture's holes, which include the floats that are not finite, and the pixels where
    /// `mask`, unless it is empty, is 0.
    explicit ValidSamples(const Picture& picture, const cv::Mat& mask = {});

    bool areAll() const { return masks_.empty(); }
    bool areAlikeInAllBands() const { return masks_.size() <= 1; }
    /// These are empty if all are valid.
    cv::Mat inBand(int band) const;
    cv::Mat inAnyBand() const;

    /// Copies the other samples into `result`.
    void restoreOthers(const Picture& source, Picture& result) const;

private:
    std::vector<cv::Mat> masks_;  ///< none, one for all bands, or one for each
};

/// Moves each sample that would be stored as the no-data value to the next value, so that it makes no hole.
void keepOffNoData(Picture& picture);

}  // namespace extblur
