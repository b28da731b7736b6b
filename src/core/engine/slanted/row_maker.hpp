// Rows for the slanted stages. What they read is a slanted band rather than a rectangle, so each row has
// columns of its own:
//
//     . . . . . . . . .
//       . . o o o o o . .       o  what is written in the end
//         . o o o o o . . .     .  what a blur in steps of (1, 1) also reads for it
//           . . . . . . . . .
#pragma once

#include <functional>

#include "core/base/recipe.hpp"
#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// The columns that are wanted of each row. They may be none.
struct Band {
    Span rows;
    std::vector<Span> columns;

    Span columnsOf(Index row) const { return columns[row - rows.begin]; }
};

/// Computes work rows, in order. It may be made to skip some.
class RowMaker {
public:
    RowMaker() = default;
    RowMaker(const RowMaker&) = delete;
    RowMaker& operator=(const RowMaker&) = delete;
    virtual ~RowMaker() = default;

    virtual void write(Index row, Span columns, Byte* out) = 0;
};

using MakerPtr = std::unique_ptr<RowMaker>;
/// Makes what will be asked for a band.
using BuildMaker = std::function<MakerPtr(const Band&)>;

/// The rows of `input`, extended to either side by the border of `axis`.
MakerPtr extendedRows(const StageContext& context, StagePtr input, const Axis& axis);

/// Writes `band` of the blur of what `buildInput` makes.
MakerPtr slantedRows(const StageContext& context, const SlantedBlur& blur, const Band& band,
                     const BuildMaker& buildInput);

}  // namespace extb
