// Kernels of other shapes than a Gaussian's.
#pragma once

#include "support/reference.hpp"

namespace support {

enum class Window { Box, Gaussian, Hann, Blackman, SavitzkyGolay, Lanczos, Slope, Decay, Ramp, Triangle };

/// All but the last are smooth.
constexpr Window kWindows[] = {Window::Box,           Window::Gaussian, Window::Hann,  Window::Blackman,
                               Window::SavitzkyGolay, Window::Lanczos,  Window::Slope, Window::Decay,
                               Window::Ramp,          Window::Triangle};

/// Its magnitudes add up to 1.
Kernel windowOf(Window shape, int size);

Kernel scaled(Kernel kernel, double factor);
/// With each tap rounded to a float.
Kernel inFloats(const Kernel& kernel);

}  // namespace support
