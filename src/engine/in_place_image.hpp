// Lets stripes overwrite the image that they read, at the cost of a kernel's height of rows each.
#pragma once

#include <vector>

#include "engine/recipe.hpp"
#include "engine/row_ring.hpp"

namespace cv::extbinomial::detail {

/// Copies, taken before anything is written, of the rows that a stripe reads but does not own.
class SharedRows {
public:
    SharedRows(Scratch& scratch, const Recipe& recipe, Plane image, const std::vector<Region>& stripes);

    void copy() const;
    /// The copy, or null if the row has none.
    const Byte* find(Index x, Index y) const;
    Span columns() const { return columns_; }

private:
    struct Run {
        Span rows;
        RowRing copies;
    };

    Plane image_;
    Span columns_;
    std::vector<Run> runs_;
};

/// The source as one stripe sees it.
class InPlaceImage final : public Image {
public:
    /// Rows that `keep` takes at a time.
    static constexpr Index kBatch = kMaxCellRows;

    InPlaceImage(Scratch& scratch, const Recipe& recipe, Plane image, Span stripe, const SharedRows& shared);

    /// To be called, in order, before `rows` are overwritten.
    void keep(Span rows);
    const Byte* at(Index x, Index y) const override;

private:
    Plane image_;
    const SharedRows& shared_;
    Span kept_;
    RowRing ring_;
};

}  // namespace cv::extbinomial::detail
