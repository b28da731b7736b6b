#pragma once

#include <array>
#include <functional>

#include "core/engine/horizontal/builders.hpp"
#include "core/engine/rows/row_buffer.hpp"

namespace extb {

/// A horizontal stage that advances a batch of rows at once. It sees them as one line of cells, extended by
/// the image's border, which it reads and writes a piece at a time.
class TransposedStage : public Stage {
public:
    /// `read` is the columns that `filterLine` reads.
    TransposedStage(const StageContext& context, StagePtr&& input, HorizontalTask task, Span read,
                    CellHeight tallest = kPlainCells);

    void allow(Index end) final { input_.allow(end); }
    void write(Span rows, Byte* const* out) final;

protected:
    virtual void filterLine() = 0;

    /// `cells` has lineBytes(columns.size()) bytes.
    void readCells(Span columns, Byte* cells) const;
    /// Pieces of work rows must come from left to right, as each may overrun into the next. Pieces of pixel
    /// rows must be as wide as the back end's minimum.
    void writeCells(Span columns, const Byte* cells) const;

    const StageContext& context() const { return context_; }
    /// The tallest. Tall cells give way to plain ones for a batch whose rows fit those.
    CellHeight height() const { return height_; }
    Index cellBytes() const { return context_.cellBytes(height_); }
    /// Bytes of one pixel's cells.
    Index pixelBytes() const { return context_.channels * cellBytes(); }
    /// Bytes that `pixels` take as cells, with the transposes' spare cells.
    Index lineBytes(Index pixels) const { return pixels * pixelBytes() + context_.cellRows() * cellBytes(); }
    /// Pixels whose cells fit the level 1 cache with room to spare.
    Index pixelsInCache() const;

private:
    /// The pixels that one side's border repeats, transposed once for each batch.
    struct Edge {
        Span columns;
        Scratch::Buffer cells;
    };

    Edge edgeFor(Span outside) const;
    void transpose(Span columns, Byte* cells) const;
    void readBorder(Span outside, const Edge& edge, Byte* cells) const;

    const StageContext& context_;
    CellHeight tallest_;
    CellHeight height_;
    Axis axis_;
    const RowWriter& writer_;
    RowBuffer input_;
    Edge left_;
    Edge right_;
    Scratch::Buffer spareRow_;
    std::array<const Byte*, kMaxCellRows> in_{};
    std::array<Byte*, kMaxCellRows> out_{};
};

/// What a form reads.
struct Footprint {
    Span read;  ///< for the task's columns
    Index reach;
    Index period;
    CellHeight height = kPlainCells;  ///< the least that it takes
};

using BuildTransposed = std::function<StagePtr(const StageContext&, StagePtr input, HorizontalTask)>;

/// A transposed stage fills its vectors with rows. If the input has few and long ones, they are cut into
/// segments, which then stand in for rows. The bytes are the same either way.
StagePtr segmentedIfFew(const StageContext& context, StagePtr input, HorizontalTask task, Footprint footprint,
                        const BuildTransposed& build);

}  // namespace extb
