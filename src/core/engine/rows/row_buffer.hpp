#pragma once

#include "core/engine/stage.hpp"

namespace extb {

/// How a stage reads its input.
struct Window {
    Index rows;   ///< the most that one fetch takes
    bool slides;  ///< whether a fetch overlaps the one before
};

/// A stage's latest work rows, computed on demand. Each new row takes the place of the oldest.
class RowBuffer final : public RowSupply {
public:
    /// Each row also has room for the columns in `room`.
    RowBuffer(const StageContext& context, StagePtr stage, Window window, Span room = {});

    const Region& region() const { return stage_->region(); }

    void allow(Index end) override;
    const Byte* const* fetch(Span rows) override { return fetchToEdit(rows); }

    Byte* const* fetchToEdit(Span rows);

    /// Forgets its rows, so that the next fetch has the stage start again.
    void rewind() {
        next_ = region().rows.begin;
        nextSlot_ = 0;
    }

private:
    StagePtr stage_;
    Index capacity_;
    Index rowBytes_;
    Index marginBytes_;
    Scratch::Buffer memory_;
    Scratch::Buffer slots_;
    Index next_;
    Index allowed_;
    Index nextSlot_ = 0;
};

}  // namespace extb
