#include "core/plan/promise.hpp"

#include <algorithm>

namespace extb {
namespace {

constexpr double kOneLevel = 1.0 / 255;
/// The largest share that is promised together with the reach and the tails.
constexpr double kFaithfulShare = 1e-6;

double usualTolerance(Depths depths, bool isDerivative) {
    if (isEither(depths, Depth::F64)) return isDerivative ? 1e-12 : 0;
    if (isDerivative) return 1e-5;
    if (isEither(depths, Depth::F32)) return kFaithfulShare;
    return areBoth(depths, Depth::U8) ? kOneLevel : 1.0 / 65535;
}

}  // namespace

Promise promiseOf(Depths depths, double tolerance, bool isDerivative) {
    constexpr double kLoosestDerivative = 2e-3;
    const double share = tolerance < 0 ? usualTolerance(depths, isDerivative) : tolerance;
    // The largest response is the kernel's summed magnitude times only half the range.
    Promise promise{isDerivative ? std::min(share, kLoosestDerivative) / 2 : std::min(share, kOneLevel)};
    promise.isFaithful = (tolerance < 0 ? usualTolerance(depths, false) : tolerance) <= kFaithfulShare;
    // Summed from the outside in, these round less than OpenCV's sums do, and a pivot would cost time.
    if (depths.output == Depth::F32 || !promise.isFaithful) promise.mostPlainTaps = 65;
    return promise;
}

Promise promiseOfTaps(Depths depths, double tolerance, double magnitude, bool areWhole) {
    const bool readsIntegers = !isReal(depths.input);
    Promise promise = promiseOf(depths, readsIntegers && areWhole ? 0 : tolerance);
    promise.isExact = readsIntegers && areWhole;
    if (isReal(depths.output) || promise.isExact) return promise;
    if (!readsIntegers) {
        promise.shareOfRounding = 1;
    } else if (tolerance < 0) {
        // However the kernels magnify, a shortcut stays within one level. Only rounding may grow with them.
        const double level = std::min(1 / (largestLevel(depths.input) * magnitude), kOneLevel);
        if (std::abs(level / promise.share - 1) > 1e-3) promise.share = level;
        promise.shareOfRounding = std::max(1 / largestLevel(depths.input) - promise.share, 0.0);
    }
    return promise;
}

Promise promiseOfOpenCv(Depths depths) {
    return {isEither(depths, Depth::F64) ? 0 : kFaithfulShare, true, true};
}

Promise promiseOfChain(Depths depths) {
    if (isEither(depths, Depth::F64)) return {0, true};
    return {areBoth(depths, Depth::U8) ? kOneLevel : 1e-5};
}

double onlyIfLooser(double tolerance, Depths depths, bool isDerivative) {
    return tolerance > usualTolerance(depths, isDerivative) ? tolerance : kUsualTolerance;
}

}  // namespace extb
