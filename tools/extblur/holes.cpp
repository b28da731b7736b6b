#include "extblur/holes.hpp"

#include <cfloat>

namespace extblur {
namespace {

constexpr double kHalfEpsilon = 1.0 / 1024;
constexpr double kLeastNormalHalf = 1.0 / 16384;

/// How far from the no-data value a sample still has it. The value is stored as text, with any number of
/// digits, so GDAL allows floats and doubles four times a float's epsilon.
double slackAround(double noData, SampleType type) {
    if (type.kind != SampleType::Kind::Real || !std::isfinite(noData)) return 0;
    return std::abs(noData) * (type.bits == 16 ? kHalfEpsilon / 2 : 4 * FLT_EPSILON);
}

bool isZeroAnywhere(const cv::Mat& mask) {
    return !mask.empty() && static_cast<std::size_t>(cv::countNonZero(mask)) < mask.total();
}

cv::Mat inBoth(const cv::Mat& one, const cv::Mat& other) {
    return one.empty() ? other : other.empty() ? one : cv::Mat(cv::min(one, other));
}

}  // namespace

cv::Mat differsFrom(double noData, const cv::Mat& band, SampleType type) {
    const double slack = slackAround(noData, type);
    cv::Mat_<uchar> result(band.size());
    cv::Mat_<double> row;
    for (int y = 0; y < band.rows; ++y) {
        band.row(y).convertTo(row, CV_64F);
        std::transform(row[0], row[0] + row.cols, result[y], [&](double value) {
            const bool isHole =
                std::isnan(noData) ? std::isnan(value) : value == noData || std::abs(value - noData) <= slack;
            return isHole ? 0 : 255;
        });
    }
    return result;
}

void addHoles(MapTraits& map, const cv::Mat& valid) {
    map.mask = inBoth(map.mask, valid);
}

ValidSamples::ValidSamples(const Picture& picture, const cv::Mat& mask) {
    const MapTraits& map = picture.traits.map;
    const cv::Mat shared = inBoth(mask, isZeroAnywhere(map.mask) ? map.mask : cv::Mat());
    for (int band = 0; map.noData && band < picture.bands.channels(); ++band) {
        const cv::Mat samples = someBands(picture.bands, band, 1);
        masks_.push_back(inBoth(shared, differsFrom(*map.noData, samples, picture.storedType())));
    }
    if (std::any_of(masks_.begin(), masks_.end(), &isZeroAnywhere)) return;
    masks_.assign(shared.empty() ? 0 : 1, shared);
}

cv::Mat ValidSamples::inBand(int band) const {
    return areAll() ? cv::Mat() : masks_[areAlikeInAllBands() ? 0 : band];
}

cv::Mat ValidSamples::inAnyBand() const {
    cv::Mat any = inBand(0).clone();
    for (const cv::Mat& mask : masks_) any |= mask;
    return any;
}

void ValidSamples::restoreOthers(const Picture& source, Picture& result) const {
    if (areAll()) return;
    const cv::Mat others = joined(masks_).reshape(1) == 0;
    source.bands.copyTo(result.bands, others.reshape(static_cast<int>(masks_.size())));
    if (!source.alpha.empty()) source.alpha.copyTo(result.alpha, inAnyBand() == 0);
}

void keepOffNoData(Picture& picture) {
    const double noData = picture.traits.map.noData.value_or(NAN);
    const SampleType type = picture.storedType();
    const bool isWhole = type.kind != SampleType::Kind::Real;
    if (!(noData >= type.least() && noData <= type.most()) || (isWhole && noData != std::round(noData))) {
        return;
    }
    const double step =
        isWhole ? 1 : std::max(4 * slackAround(noData, type), type.bits == 16 ? kLeastNormalHalf : FLT_MIN);
    const double next = noData + step <= type.most() ? noData + step : noData - step;

    cv::Mat_<double> row;
    for (int y = 0; y < picture.bands.rows; ++y) {
        const cv::Mat samples = picture.bands.row(y).reshape(1);
        samples.convertTo(row, CV_64F);
        for (double& value : row) {
            if (std::abs(std::clamp(value, type.least(), type.most()) - noData) <= step / 2) value = next;
        }
        row.convertTo(samples, samples.depth());
    }
}

}  // namespace extblur
