#pragma once

#include "core/engine/rows/row_buffer.hpp"
#include "core/engine/rows/source_rows.hpp"

namespace extb {

/// What a vertical stage reads: the stage before it, or else the source image.
struct VerticalInput {
    const Image& image;
    Axis axis;
    StagePtr previous;

    const RowReader& reader(const StageContext& context) const {
        return previous ? context.kernels.fromWork : context.kernels.fromPixels;
    }

    /// Rows of `columns`, at most `window` of them at a time. It uses the input up.
    SupplyPtr open(const StageContext& context, Span columns, Index window) {
        if (previous) return std::make_unique<RowBuffer>(context, std::move(previous), Window{window, true});
        return std::make_unique<SourceRows>(context, image, axis, columns, window);
    }
};

}  // namespace extb
