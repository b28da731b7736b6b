#include "support/windows.hpp"

#include <cmath>

namespace support {
namespace {

/// From -1 to 1.
double valueOf(Window shape, double x) {
    const auto sinc = [](double at) { return at == 0 ? 1 : std::sin(CV_PI * at) / (CV_PI * at); };
    switch (shape) {
        case Window::Box:
            return 1;
        case Window::Gaussian:
            return std::exp(-8 * x * x);
        case Window::Hann:
            return 1 + std::cos(CV_PI * x);
        case Window::Blackman:
            return 0.42 + 0.5 * std::cos(CV_PI * x) + 0.08 * std::cos(2 * CV_PI * x);
        case Window::SavitzkyGolay:
            return 15 - 70 * x * x + 63 * x * x * x * x;
        case Window::Lanczos:
            return sinc(3 * x) * sinc(x);
        case Window::Slope:
            return x * std::exp(-8 * x * x);
        case Window::Decay:
            return std::exp(-2 * x);
        case Window::Ramp:
            return x + 0.3;
        case Window::Triangle:
            break;
    }
    return 1.01 - std::abs(x);
}

}  // namespace

Kernel windowOf(Window shape, int size) {
    if (size < 3) return Kernel(size, 1.0 / size);
    Kernel kernel;
    for (int t = 0; t < size; ++t) kernel.push_back(valueOf(shape, (2.0 * t + 1 - size) / (size - 1)));
    const double magnitude = cv::norm(kernel, cv::NORM_L1);
    for (double& tap : kernel) tap /= magnitude;
    return kernel;
}

Kernel scaled(Kernel kernel, double factor) {
    for (double& tap : kernel) tap *= factor;
    return kernel;
}

Kernel inFloats(const Kernel& kernel) {
    const std::vector<float> floats(kernel.begin(), kernel.end());
    return {floats.begin(), floats.end()};
}

}  // namespace support
