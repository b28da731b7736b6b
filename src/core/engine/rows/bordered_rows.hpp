#pragma once

#include <vector>

#include "core/base/border.hpp"
#include "core/engine/rows/border_copies.hpp"
#include "core/engine/rows/row_buffer.hpp"

namespace extb {

/// A stage's work rows, extended to the left and the right by the image's border.
class BorderedRows {
public:
    /// A fetch takes at most `batch` rows, which then hold the columns `needed`. On each side of those,
    /// `slack` more may be read, and mean nothing.
    BorderedRows(const StageContext& context, StagePtr input, Index batch, const Axis& axis, Span needed,
                 Index slack = 0);

    void allow(Index end) { rows_.allow(end); }
    const Byte* const* fetch(Span rows);

    /// From a fetched address to column `x`, in bytes.
    Index offsetOf(Index x) const { return (x - rows_.region().columns.begin) * pixelBytes_; }

private:
    RowBuffer rows_;
    Index pixelBytes_;
    const StageContext& context_;
    double constant_;
    BorderCopies copies_;
    std::vector<Span> constants_;
};

}  // namespace extb
