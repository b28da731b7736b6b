// Stages that filter along columns. Each writes the work rows of `region`.
#pragma once

#include "core/engine/adjoint_border.hpp"
#include "core/engine/rows/row_buffer.hpp"
#include "core/engine/rows/source_rows.hpp"
#include "core/engine/rows/strided_copy.hpp"

namespace extb {

/// What a vertical stage reads: the stage before it, or else the source image.
struct VerticalInput {
    const Image& image;
    Axis axis;
    StagePtr previous;
    const EdgeTable* gains = nullptr;  ///< of an AdjointBorder

    const RowReader& reader(const StageContext& context) const {
        return previous ? context.kernels.fromWork : context.kernels.fromPixels;
    }

    /// Rows of `columns`, at most `window` of them at a time. It uses the input up.
    SupplyPtr open(const StageContext& context, Span columns, Index window) {
        SupplyPtr rows;
        if (previous) {
            rows = std::make_unique<RowBuffer>(context, std::move(previous), Window{window, true});
        } else {
            rows = std::make_unique<SourceRows>(context, image, axis, columns, window);
        }
        if (gains == nullptr) return rows;
        return withRowGains(context, std::move(rows), *gains, columns, window);
    }
};

StagePtr verticalFir(const StageContext& context, VerticalInput input, const Fir& fir, Region region);

/// With `rowByRow`, the chain keeps its sums between batches whatever memory that takes.
StagePtr verticalChain(const StageContext& context, VerticalInput input, const Chain& chain, Region region,
                       bool rowByRow);

/// The rows of `image`, with the border of `axis`, where the other stages cannot read them as they lie.
StagePtr gathering(const StageContext& context, const Image& image, const Axis& axis, const RowLayout& layout,
                   Region region);

/// The two inputs have the same rows. Each supplies one end of the window.
StagePtr verticalMoments(const StageContext& context, VerticalInput trailing, VerticalInput leading,
                         const BlockMoments& form, Region region);

}  // namespace extb
