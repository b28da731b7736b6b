// The samples of a map that hold no data.
#pragma once

#include "extblur/picture.hpp"

namespace extblur {

/// A byte for each sample of one band, which is 0 where that has the value `noData`.
cv::Mat differsFrom(double noData, const cv::Mat& band, SampleType type);

/// Makes holes of the pixels where `valid` is 0.
void addHoles(MapTraits& map, const cv::Mat& valid);

/// Which samples a blur takes in and changes.
class ValidSamples {
public:
    /// All but the picture's holes, and the pixels where `mask`, unless it is empty, is 0.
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
