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

/// None unless `array` is one whose samples can be used where they lie.
std::optional<Depth> usableDepth(nanobind::handle array, Access access);

/// None unless `array` has rows, columns and perhaps several channels, and the core can use its memory as it
/// is.
std::optional<ImageView> viewIfDirect(nanobind::handle array, Access access);

// The package makes sure that these hold, so they refuse without saying much.

ImageView imageOf(nanobind::handle array, Access access = Access::Read);
/// For an output, or with Access::Read an input, that must have the size, channels and depth of `wanted`.
ImageView imageLike(nanobind::handle array, const ImageView& wanted, Access access = Access::Write);
/// For an array of any shape and strides, whose samples are taken to start with one of `depth`. One without
/// axes gets one.
ArrayView arrayOf(nanobind::handle array, Depth depth);

/// For a number from the module's DEPTHS.
Depth depthNumbered(int number);

bool areAlike(const ImageView& a, const ImageView& b);

/// A new array of the same shape and dtype, in C order.
nanobind::object emptyLike(nanobind::handle array);

/// A dtype, whatever the order of its bytes. For a complex one, the first two are those of each part.
struct NumberType {
    char kind;  ///< NumPy's letter: b, i, u or f
    Index bytes;
    bool isComplex;

    bool operator==(const NumberType& other) const {
        return kind == other.kind && bytes == other.bytes && isComplex == other.isComplex;
    }
};

NumberType numberTypeOf(nanobind::handle array);
NumberType numberTypeOf(Depth depth, bool isComplex);

/// Whether its samples are aligned, and have their bytes in this machine's order.
bool isNative(nanobind::handle array);
bool isInCOrder(nanobind::handle array);
/// In C's order or in Fortran's.
bool hasNoGaps(nanobind::handle array);

/// These two have no gaps, and their axes lie in the order of `array`'s.
nanobind::object emptyLike(nanobind::handle array, NumberType type);
nanobind::object converted(nanobind::handle array, NumberType type);
/// With NumPy's casts.
void assign(nanobind::handle to, nanobind::handle from);

/// Python's own value for one of NumPy's scalars or an array without axes. Anything else stays as it is.
nanobind::object plainScalar(nanobind::handle value);

}  // namespace extb::python
