// NumPy's arrays as the core's views. Its own interface is used, as the buffer protocol takes longer than a
// small blur.
#pragma once

#include <nanobind/nanobind.h>

#include <optional>

#include "core/run/views.hpp"

namespace extb::python {

enum class Access { Read, Write };

/// To be called once, before the others.
void importNumPy();

/// None unless `array` has rows, columns and perhaps several channels, and the core can use its memory as it
/// is.
std::optional<ImageView> viewIfDirect(nanobind::handle array, Access access);

// The package makes sure that these hold, so they refuse without saying much.

ImageView imageOf(nanobind::handle array, Access access = Access::Read);
/// For an output, or with Access::Read an input, that must have the size, channels and depth of `wanted`.
ImageView imageLike(nanobind::handle array, const ImageView& wanted, Access access = Access::Write);
/// For an array of any shape and strides.
ArrayView arrayOf(nanobind::handle array, Access access);

/// For a number from the module's DEPTHS.
Depth depthNumbered(int number);

bool areAlike(const ImageView& a, const ImageView& b);

/// A new array of the same shape and dtype, in C order.
nanobind::object emptyLike(nanobind::handle array);

}  // namespace extb::python
