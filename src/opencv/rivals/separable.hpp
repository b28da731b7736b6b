// Runs a one-dimensional filter along both axes, in doubles. It serves the two rivals, and is plain on
// purpose.
#pragma once

#include <array>
#include <functional>
#include <opencv2/core.hpp>
#include <vector>

#include "core/base/formats.hpp"

namespace cv::extbinomial::detail {

using extb::Index;

/// The samples at one position of several lines, which the compiler can treat as a vector.
using Bundle = std::array<double, 16>;

struct LineFilter {
    /// Results this close to a line's ends are not used.
    Index margin = 0;
    /// Filters a line in place; its first sample is at the given position in the whole image.
    std::function<void(std::vector<Bundle>&, Index)> run;
};

/// Checks the arguments, and only then calls `makeFilter`.
void filterSeparably(InputArray src, OutputArray dst, double sigma, int borderType,
                     const std::function<LineFilter()>& makeFilter);

}  // namespace cv::extbinomial::detail
