#include "core/plan/given_taps.hpp"

#include <numeric>

#include "core/plan/tolerance.hpp"

namespace extb {
namespace {

/// Drops the taps at each end that add up to less than a double's last bit.
Fir withoutZeros(const TapsShape& shape, double magnitude) {
    const auto countFrom = [&](auto tap, Index most) {
        Index count = 0;
        for (double sum = std::abs(*tap); count < most && sum <= 1e-17 * magnitude; sum += std::abs(*++tap)) {
            ++count;
        }
        return count;
    };
    const Index before = countFrom(shape.taps.begin(), shape.anchor);
    const Index after =
        countFrom(shape.taps.rbegin(), static_cast<Index>(shape.taps.size()) - 1 - shape.anchor);
    return {{shape.taps.begin() + before, shape.taps.end() - after}, before - shape.anchor};
}

/// Puts `other` in the kernel's place if the promise can spare the difference.
bool replaceIfClose(GivenTaps& given, Fir other, const Promise& promise) {
    constexpr double kOfShare = 0.1;
    constexpr double kOfTap = 0.005 * kShareOfTail;  // within what Tolerance holds back
    const std::vector<double>& taps = given.kernel.taps;
    const double leastWeight = kLeastTapWeight * heaviestOf(taps);
    double summed = 0;
    double net = 0;
    for (std::size_t t = 0; t < taps.size(); ++t) {
        const double difference = other.taps[t] - taps[t];
        if (promise.isFaithful && std::abs(difference) > kOfTap * std::max(std::abs(taps[t]), leastWeight)) {
            return false;
        }
        summed += std::abs(difference);
        net += difference;
    }
    // With another sum, the error would grow with the values and not with their range.
    const double misfit = given.misfit + summed / 2;
    if (std::abs(net) > kOfShare * kExactShare ||
        misfit > (promise.isExact ? 0 : kOfShare * std::max(promise.share, kExactShare))) {
        return false;
    }
    given.kernel = std::move(other);
    given.misfit = misfit;
    return true;
}

/// Its even or its odd part.
Fir partOf(const Fir& kernel, bool isOdd) {
    Fir part{kernel.taps, kernel.first, 1, isOdd};
    std::transform(kernel.taps.begin(), kernel.taps.end(), kernel.taps.rbegin(), part.taps.begin(),
                   [isOdd](double tap, double mirror) { return (tap + (isOdd ? -mirror : mirror)) / 2; });
    return part;
}

/// That of the Gaussian whose logarithm fits a blur's best. The heavy taps count most.
std::optional<double> sigmaOf(const Fir& blur) {
    const double middle = blur.taps[-blur.first];
    double fall = 0;
    double spread = 0;
    for (Index i = 1; i <= -blur.first; ++i) {
        const double tap = blur.taps[i - blur.first];
        if (tap <= 0 || tap > middle) return std::nullopt;
        const auto square = static_cast<double>(i * i);
        fall += tap * square * std::log(middle / tap);
        spread += tap * square * square;
    }
    if (2 * fall * kMaxSigma * kMaxSigma <= spread) return std::nullopt;
    return std::sqrt(spread / (2 * fall));
}

/// The summed magnitude of the taps' finest detail. No polynomial or grid follows that.
double roughnessOf(std::vector<double> taps) {
    constexpr std::size_t kDifferences = 16;
    for (std::size_t n = 0; n < kDifferences; ++n, taps.pop_back()) {
        for (std::size_t t = 0; t + 1 < taps.size(); ++t) taps[t] = (taps[t + 1] - taps[t]) / 2;
    }
    return magnitudeOf({std::move(taps)});
}

}  // namespace

double heaviestOf(const std::vector<double>& taps) {
    return std::accumulate(taps.begin(), taps.end(), 0.0,
                           [](double most, double tap) { return std::max(most, std::abs(tap)); });
}

bool areWhole(const std::vector<double>& taps) {
    return std::all_of(taps.begin(), taps.end(), [](double tap) { return tap == std::trunc(tap); });
}

GivenTaps readTaps(const TapsShape& shape, const Promise& promise) {
    const double magnitude = magnitudeOf({shape.taps});
    if (magnitude == 0) return {{{1.0}}, 0};
    GivenTaps given{withoutZeros(shape, magnitude), magnitude};
    Fir& kernel = given.kernel;
    for (double& tap : kernel.taps) tap /= magnitude;
    kernel.isAsymmetric = true;
    if (kernel.size() == 1 - 2 * kernel.first && !replaceIfClose(given, partOf(kernel, false), promise)) {
        replaceIfClose(given, partOf(kernel, true), promise);
    }

    const bool isLong = kernel.size() > 2 * Tolerance::kShortFirTerms;
    if (const auto sigma = kernel.isBlur() && !promise.isExact ? sigmaOf(kernel) : std::nullopt) {
        Fir gaussian = gaussianKernel({static_cast<int>(kernel.size()), *sigma});
        GivenTaps sampled = given;
        if (gaussian.size() == kernel.size() && replaceIfClose(sampled, std::move(gaussian), promise)) {
            // Only block moments take the bell on trust, and a short kernel gets none.
            if (isLong) given = std::move(sampled);
            given.bell = Bell{*sigma};
            return given;
        }
    }
    given.isSmooth = isLong && roughnessOf(kernel.taps) <= 2 * std::max(promise.share, kExactShare);
    return given;
}

std::optional<Bell> bellOfHump(const Fir& kernel) {
    const auto middle = kernel.taps.begin() - kernel.first;
    const auto falls = [](double outer, double inner) { return outer > inner * (1 + 2 * FLT_EPSILON); };
    if (!kernel.isBlur() || std::adjacent_find(kernel.taps.begin(), middle + 1, falls) <= middle) {
        return std::nullopt;
    }
    return Bell{std::sqrt(varianceOf(kernel))};
}

}  // namespace extb
