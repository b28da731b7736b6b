// A FIR adds two samples before it weighs them. That overflows for floats near the largest, such as the
// no-data value of many maps, though the result would fit. The CPU keeps note of it, so other images pay only
// for asking.
#pragma once

#include <functional>

#include "core/base/axis_forms.hpp"

namespace extb {

/// On this thread, since the last call.
bool hasOverflowed();

/// Sums again, in doubles, those of a row's floats that have overflowed. `at(t)` is what tap t reads for the
/// first.
void mendOverflow(const Fir& fir, const std::function<const Byte*(Index)>& at, Byte* out, Index width);

}  // namespace extb
