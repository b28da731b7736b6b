#pragma once

#include "core/engine/masked/valid_samples.hpp"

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
    /// `columns` of the weights are looked at; `valid` also has those within reach.
    FillLimit(const StageContext& context, ValidSamples& valid, Span columns, FillReach reach);

    /// Rows come in order.
    void apply(Index y, Byte* weights);

private:
    template <class Real>
    void applyTo(Index y, Real* weights);
    template <class Real>
    void countRowsThrough(Index last);

    const StageContext& context_;
    ValidSamples& valid_;
    Span columns_;
    FillReach reach_;
    Scratch::Block row_;
    /// For each sample's column: the rows for which its latest valid sample stays in reach.
    Scratch::Block rowsLeft_;
    Index next_;
    /// For each channel: a column before which none that is still of interest has a sample in reach.
    std::vector<Index> cursors_;
};

}  // namespace extb
