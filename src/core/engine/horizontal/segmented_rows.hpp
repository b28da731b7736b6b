#pragma once

#include "core/engine/horizontal/builders.hpp"

namespace extb {

/// A transposed stage fills its vectors with rows. Whether the input has so few, and so long, that they are
/// better cut into segments, which then stand in for rows.
bool isWorthSegmenting(const StageContext& context, const Stage& input, const CoarseGrid& grid, Span columns);

/// These two give the same bytes.
StagePtr transposedCoarseGrid(const StageContext& context, StagePtr input, const CoarseGrid& grid,
                              HorizontalTask task);
StagePtr segmentedRows(const StageContext& context, StagePtr input, const CoarseGrid& grid,
                       HorizontalTask task);

}  // namespace extb
