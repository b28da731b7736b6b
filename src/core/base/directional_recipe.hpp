// The stages of a blur at an angle, as data.
#pragma once

#include "core/base/recipe.hpp"

namespace extb {

/// A blur whose taps are `columns` across and `rows` down from each other. With (2, 1):
///
///     o . . . . . .
///     . . o . . . .
///     . . . . o . .
struct SlantedBlur {
    Index columns;
    Index rows;        ///< 1 or more
    AxisRecipe steps;  ///< a FIR or a coarse grid, in units of that step
};

/// The stages follow each other in this order. The slanted ones work on the rows that `y` leaves, which may
/// be those of a coarse grid, and its interpolation comes last.
struct DirectionalRecipe {
    Formats formats;
    AxisRecipe y;
    Axis columns;  ///< of the image, whose border is applied here
    std::vector<SlantedBlur> slanted{};
    /// Its axis is longer than the image by `margin` at each end, so that it never meets a border.
    AxisRecipe x{};
    Index margin = 0;
};

}  // namespace extb
