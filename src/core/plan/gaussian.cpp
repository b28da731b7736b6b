#include "core/plan/gaussian.hpp"

#include <cmath>
#include <utility>

namespace extb {

double hermite(int order, double x) {
    double previous = 0;
    double value = 1;
    for (int n = 0; n < order; ++n) previous = std::exchange(value, x * value - n * previous);
    return value;
}

int automaticSize(double sigma, Depth depth) {
    return static_cast<int>(std::lrint(sigma * (depth == Depth::U8 ? 3 : 4) * 2 + 1)) | 1;
}

Fir gaussianKernel(GaussianShape shape) {
    // From the middle tap outwards, in 256ths.
    constexpr int kTables[5][5] = {{256}, {128, 64}, {96, 64, 16}, {72, 56, 28, 8}, {60, 51, 30, 13, 4}};
    constexpr double kSigmasToUnderflow = 37.6;

    const double sigma = shape.nominalSigma();
    const auto radius = static_cast<Index>(std::min<double>(shape.size >> 1, kSigmasToUnderflow * sigma));
    Fir kernel{std::vector<double>(static_cast<std::size_t>(2 * radius + 1)), -radius};
    double sum = 0;
    for (Index i = radius; i >= 0; --i) {
        const double sigmas = i == 0 ? 0 : static_cast<double>(i) / sigma;
        const double tap = shape.isTabulated() ? kTables[radius][i] : std::exp(-0.5 * sigmas * sigmas);
        kernel.taps[radius - i] = kernel.taps[radius + i] = tap;
        sum += i == 0 ? tap : 2 * tap;
    }
    for (double& tap : kernel.taps) tap /= sum;
    if (shape.order == 0) return kernel;

    const double scale = std::pow(sigma, -shape.order);
    for (Index i = -radius; i <= radius; ++i) {
        const double polynomial = hermite(shape.order, static_cast<double>(i) / sigma);
        kernel.taps[radius + i] *= polynomial == 0 ? 0 : scale * polynomial;  // the scale may have overflowed
    }
    kernel.isOdd = shape.order % 2 != 0;
    return kernel;
}

double magnitudeOf(const Fir& kernel) {
    double sum = 0;
    for (const double tap : kernel.taps) sum += std::abs(tap);
    return sum;
}

double varianceOf(const Fir& kernel) {
    double variance = 0;
    for (Index t = 0; t < kernel.size(); ++t) variance += kernel.taps[t] * std::pow(kernel.first + t, 2);
    return variance;
}

void roundAsOpenCv(Fir& kernel, int bits) {
    const double one = std::ldexp(1.0, bits);
    const Index middle = kernel.size() / 2;
    double carried = 0;
    double left = one;
    for (Index t = 0; t < middle; ++t) {
        const double wanted = kernel.taps[t] * one + carried;
        const double rounded =
            std::abs(std::nearbyint(wanted));  // never below zero, but it may be minus zero
        carried = wanted - rounded;
        left -= 2 * rounded;
        kernel.taps[t] = kernel.taps[kernel.size() - 1 - t] = rounded / one;
    }
    kernel.taps[middle] = left / one;
}

}  // namespace extb
