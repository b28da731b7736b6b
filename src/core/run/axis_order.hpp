// The order in which a volume's axes are nested. It follows from the shape alone, so that neither the layout
// in memory nor the division into subvolumes can change a result.
#pragma once

#include <optional>
#include <vector>

#include "core/base/formats.hpp"

namespace extb {

struct AxisOrder {
    /// The caller's axes, outermost first. An empty entry is an axis of one sample that has been added.
    std::vector<std::optional<std::size_t>> axes;
    /// The place in `axes` of the last one that is filtered.
    std::size_t lastFiltered = 0;
    /// Whether too few samples follow that one to fill a vector, so that vectors must run along it.
    bool lastIsHorizontal = true;
    bool rowsFillByteVectors = true;
};

/// At least one axis is filtered.
AxisOrder orderAxes(const std::vector<Index>& shape, const std::vector<bool>& isFiltered);

}  // namespace extb
