#pragma once

#include "engine/stage.hpp"

namespace cv::extbinomial::detail {

/// How a stage reads its input.
struct Window {
    Index rows;   ///< the most that one fetch takes
    bool slides;  ///< whether a fetch overlaps the one before
};

/// A ring of a stage's latest work rows, filled on demand.
class RowBuffer final : public RowSupply {
public:
    /// Each row also has room for the columns in `room`.
    RowBuffer(const Workshop& shop, StagePtr stage, Window window, Span room = {});

    const Region& region() const { return stage_->region(); }

    void allow(Index end) override;
    const Byte* const* fetch(Span rows) override { return fetchToEdit(rows); }
    bool holdsPixels() const override { return false; }

    Byte* const* fetchToEdit(Span rows);

private:
    StagePtr stage_;
    Index capacity_;
    Index rowBytes_;
    Index marginBytes_;
    Scratch::Block memory_;
    Scratch::Block slots_;
    Index next_;
    Index allowed_;
    Index nextSlot_ = 0;
};

}  // namespace cv::extbinomial::detail
