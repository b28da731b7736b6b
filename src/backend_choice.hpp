#pragma once

#include "engine/recipe.hpp"

namespace cv::extbinomial::detail {

/// Throws if the environment names a back end that this CPU does not run.
void checkBackend();

/// The kernels of the back end in use or, for rows shorter than its vectors, of the next narrower one.
KernelSet chooseKernels(const Recipe& recipe, Index rowSamples);

}  // namespace cv::extbinomial::detail
