#include "core/plan/boxes.hpp"

#include <cmath>
#include <numeric>

namespace extb {
namespace {

/// Up to this the outer taps weigh 5e-5 or less, and the axis is left alone.
constexpr double kTinySigma = 0.01;

double varianceOf(double width) {
    return (width * width - 1) / 12;
}

/// A box of odd `width`, with ends added that bring its variance to `variance`.
Box extendedBox(int width, double variance) {
    const double endDistance = (width + 1) / 2.0;
    const double endWeight =
        width * (variance - varianceOf(width)) / (2 * (endDistance * endDistance - variance));
    return endWeight < 1e-12 ? Box{width, 1} : Box{width + 2, std::min(endWeight, 1.0)};
}

/// In place. `kernel` has `length` taps, and zeros after them. `before` has room for the sums of half.
void convolve(double* kernel, Index length, Box box, double* before) {
    // The rising half is mirrored: there the sums are small where the taps are, so the tails stay exact.
    const Index size = length + box.taps - 1;
    const Index half = (size + 1) / 2;
    before[0] = 0;
    std::partial_sum(kernel, kernel + half, before + 1);
    for (Index i = half - 1; i >= 0; --i) {
        const Index oldest = i - box.taps + 1;
        kernel[i] = oldest < 0
                        ? before[i] + box.endWeight * kernel[i]
                        : before[i] - before[oldest + 1] + box.endWeight * (kernel[i] + kernel[oldest]);
    }
    std::reverse_copy(kernel, kernel + size / 2, kernel + half);
}

}  // namespace

double sigmaOfStep(double step, int degree) {
    return std::sqrt(degree * varianceOf(step));
}

double stepOfSigma(double sigma, int degree) {
    return std::sqrt(12 * sigma * sigma / degree + 1);
}

std::vector<Box> boxesForSigma(double sigma, int degree) {
    if (sigma <= kTinySigma) return {};
    const double each = sigma * sigma / degree;
    const auto count = static_cast<std::size_t>(degree);
    if (each <= varianceOf(3)) return std::vector(count, extendedBox(1, each));

    const int width = std::max(3, (static_cast<int>(stepOfSigma(sigma, degree)) - 1) | 1);
    const double growth = varianceOf(width + 2) - varianceOf(width);
    const double missing = degree * (each - varianceOf(width));
    const int grown = std::clamp(static_cast<int>(missing / growth), 0, degree - 1);
    std::vector<Box> boxes(count, Box{width, 1});
    std::fill_n(boxes.rbegin(), grown, Box{width + 2, 1});
    boxes.front() = extendedBox(width, varianceOf(width) + missing - grown * growth);
    return boxes;
}

std::vector<Box> boxesForStep(int step, int degree) {
    return std::vector(static_cast<std::size_t>(step > 1 ? degree : 0), Box{step, 1});
}

std::vector<double> weightsOfBoxes(const std::vector<Box>& boxes) {
    std::size_t size = 1;
    for (const Box box : boxes) size += box.taps - 1;
    std::vector<double> weights(size + size / 2 + 2);  // with room for the sums
    weights[0] = 1;
    Index length = 1;
    for (const Box box : boxes) {
        convolve(weights.data(), length, box, &weights[size]);
        length += box.taps - 1;
    }
    weights.resize(size);
    return weights;
}

Fir kernelOfBoxes(const std::vector<Box>& boxes) {
    Fir kernel{weightsOfBoxes(boxes)};
    double sum = 1;
    for (const Box box : boxes) sum *= box.sum();
    for (double& tap : kernel.taps) tap /= sum;
    kernel.first = -(kernel.size() / 2);
    return kernel;
}

}  // namespace extb
