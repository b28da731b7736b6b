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

/// A hole is filled wherever the blurred weight of valid samples is above 0, which the skirt would make too
/// far. A weight up to `strayWeight` is in doubt: it is set to 0 unless a valid sample is within the radius.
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
    /// For each column and channel, a countdown of rows that a valid sample sets to the kernel's height.
    std::vector<std::int32_t> rowsLeft_;
    /// For each strip of columns, the next row to count. A strip is counted only for a doubt near it.
    std::vector<Index> next_;
    /// For each channel, the column at which the search for a valid sample goes on in row `cursorsRow_`.
    std::vector<Index> cursors_;
    Index cursorsRow_ = -1;
};

}  // namespace extb
