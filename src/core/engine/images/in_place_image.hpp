// Lets stripes overwrite the image that they read, at the cost of a kernel's height of rows each.
#pragma once

#include <vector>

#include "core/base/recipe.hpp"
#include "core/engine/images/row_copies.hpp"

namespace extb {

/// Copies, taken before anything is written, of the rows that a stripe reads but does not own.
class SharedRows {
public:
    SharedRows(Scratch& scratch, const AxisRecipe& vertical, Plane image, Span columns,
               const std::vector<Region>& stripes);

    void copy() const;
    /// The copy, or null if the row has none.
    const Byte* find(Index x, Index y) const;
    Span columns() const { return columns_; }

private:
    struct Run {
        Span rows;
        RowCopies copies;
    };

    Plane image_;
    Span columns_;
    std::vector<Run> runs_;
};

/// The source as one stripe sees it: each row as it was before any stripe wrote to it.
class InPlaceImage final : public Image {
public:
    /// `depth` is the kernel's reach plus the rows that `keep` takes at a time.
    InPlaceImage(Scratch& scratch, Index depth, Plane image, Span stripe, const SharedRows& shared);

    /// To be called, in order, before `rows` are overwritten.
    void keep(Span rows);
    const Byte* at(Index x, Index y) const override;

private:
    Plane image_;
    const SharedRows& shared_;
    Span kept_;
    RowCopies overwritten_;
};

}  // namespace extb
