#pragma once

#include "core/engine/masked/validity.hpp"

namespace extb {

/// Holes are filled as far as the kernel's radius.
struct FillReach {
    Index radius;
    Index height;  ///< of the image
    /// The stages put no more weight than this beyond the radius, where a coarse grid has a faint skirt.
    double strayWeight;
};

/// Takes that skirt out of the blurred weights, so that a fill ends where the kernel does.
class FillLimit {
public:
    FillLimit(const StageContext& context, const Validity& validity, FillReach reach);

    /// `weights` are those of `columns` of row `y`. Rows come in order, and their pieces from left to right.
    void apply(Index y, Span columns, Byte* weights);

private:
    template <class Real>
    void applyTo(Index y, Span columns, Real* weights);
    void countRowsThrough(Index last, Span columns);

    const StageContext& context_;
    const Validity& validity_;
    FillReach reach_;
    /// For each sample's column: the rows for which its latest valid sample stays in reach.
    std::vector<std::int32_t> rowsLeft_;
    /// For each strip of columns: the next row to count. Only those near a doubt are kept up.
    std::vector<Index> next_;
    /// For each channel of `cursorsRow_`: no column before it that is still of interest has a sample in
    /// reach.
    std::vector<Index> cursors_;
    Index cursorsRow_ = -1;
};

}  // namespace extb
