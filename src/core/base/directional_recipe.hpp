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
    /// Its axis is longer than the image by its reach at each end, so that it never meets a border.
    AxisRecipe x{};

    /// A separable recipe without weights that reads every pixel which this one may.
    Recipe bounds() const {
        Extent reach{x.reach(), y.reach()};
        for (const SlantedBlur& blur : slanted) {
            reach.width += blur.steps.reach() * std::abs(blur.columns);
            reach.height += blur.steps.reach() * blur.rows * y.period();
        }
        const auto reaching = [](Index radius) { return Fir{std::vector<double>(2 * radius + 1), -radius}; };
        return {formats, {columns, reaching(reach.width)}, {y.axis, reaching(reach.height)}};
    }
};

}  // namespace extb
