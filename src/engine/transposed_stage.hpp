#pragma once

#include <array>

#include "engine/recipe.hpp"
#include "engine/row_buffer.hpp"

namespace cv::extbinomial::detail {

/// A horizontal stage that advances a batch of rows at once. It sees them as one line of cells, extended by
/// the image's border, which it reads and writes a piece at a time.
class TransposedStage : public Stage {
public:
    TransposedStage(const Workshop& shop, StagePtr&& input, const AxisRecipe& recipe, Span columns,
                    Output output);

    void allow(Index end) final { input_.allow(end); }
    void write(Span rows, Byte* const* out) final;

protected:
    virtual void filterLine() = 0;

    /// `cells` has Workshop::lineBytes(columns.size()) bytes.
    void readCells(Span columns, Byte* cells) const;
    /// Pieces of work rows must come from left to right, as each may overrun into the next. Pieces of pixel
    /// rows must be as wide as the back end's minimum.
    void writeCells(Span columns, const Byte* cells) const;

    const Workshop& shop() const { return shop_; }
    const AxisRecipe& recipe() const { return recipe_; }
    /// Bytes of one pixel's cells.
    Index pixelBytes() const { return shop_.channels * shop_.cellBytes(); }
    /// Pixels whose cells fit the level 1 cache with room to spare.
    Index pixelsInCache() const;

private:
    /// The pixels that one side's border repeats, transposed once for each batch.
    struct Edge {
        Span columns;
        Scratch::Block cells;
    };

    Edge edgeFor(Span outside) const;
    void transpose(Span columns, Byte* cells) const;
    void readBorder(Span outside, const Edge& edge, Byte* cells) const;

    const Workshop& shop_;
    const AxisRecipe& recipe_;
    Output output_;
    RowBuffer input_;
    Edge left_;
    Edge right_;
    Scratch::Block spareRow_;
    std::array<const Byte*, kMaxCellRows> in_{};
    std::array<Byte*, kMaxCellRows> out_{};
};

}  // namespace cv::extbinomial::detail
