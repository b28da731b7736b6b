#include "extblur/holes.hpp"

#include <cfloat>

namespace extblur {
namespace {

constexpr double kHalfEpsilon = 1.0 / 1024;
constexpr double kLeastNormalHalf = 1.0 / 16384;

/// Empty if all are.
cv::Mat whereFinite(const cv::Mat& band) {
    if (band.empty() || band.depth() < CV_32F) return {};
    const cv::Mat finite = cv::abs(band) <= (band.depth() == CV_32F ? FLT_MAX : DBL_MAX);
    return isZeroAnywhere(finite) ? finite : cv::Mat();
}

}  // namespace

bool isZeroAnywhere(const cv::Mat& mask) {
    return !mask.empty() && static_cast<std::size_t>(cv::countNonZero(mask)) < mask.total();
}

cv::Mat inBoth(const cv::Mat& one, const cv::Mat& other) {
    return one.empty() ? other : other.empty() ? one : cv::Mat(cv::min(one, other));
}

void turnNoDataIntoMask(MapTraits& map) {
    for (int band = 0; !map.hasData.empty() && band < map.hasData.channels(); ++band) {
        map.mask = inBoth(map.mask, someBands(map.hasData, band, 1));
    }
    map.hasData.release();
    map.noData.reset();
}

ValidSamples::ValidSamples(const Picture& picture, const cv::Mat& mask) {
    const MapTraits& map = picture.traits.map;
    const cv::Mat shared =
        inBoth(inBoth(mask, isZeroAnywhere(map.mask) ? map.mask : cv::Mat()), whereFinite(picture.alpha));
    const bool canDiffer = !map.hasData.empty() || picture.bands.depth() >= CV_32F;
    for (int band = 0; canDiffer && band < picture.bands.channels(); ++band) {
        masks_.push_back(inBoth(map.hasData.empty() ? cv::Mat() : someBands(map.hasData, band, 1),
                                whereFinite(someBands(picture.bands, band, 1))));
    }
    if (std::none_of(masks_.begin(), masks_.end(), &isZeroAnywhere)) {
        masks_.assign(shared.empty() ? 0 : 1, shared);
        return;
    }
    const cv::Mat all = shared.empty() ? cv::Mat(picture.bands.size(), CV_8U, 255) : shared;
    for (cv::Mat& own : masks_) own = inBoth(own, all);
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
    // GDAL takes a float for the value also if it is a few of a float's steps away.
    const double step = isWhole           ? 1
                        : type.bits == 16 ? std::max(2 * kHalfEpsilon * std::abs(noData), kLeastNormalHalf)
                                          : std::max<double>(16 * FLT_EPSILON * std::abs(noData), FLT_MIN);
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
