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

/// Stages that run again and again, each time on other input. They must have no chain.
class Repeatable {
public:
    /// `build` makes them from the context that it is given, which has these kernels and channels.
    template <class Build>
    Repeatable(const StageContext& outer, const KernelSet& kernels, int channels, const Build& build)
        : context_{kernels, outer.scratch, outer.work, channels, &buffers_}, last_(build(context_)) {
        last_->allow(last_->region().rows.end);
    }

    const Region& region() const { return last_->region(); }

    /// The last stage, ready to write its first row.
    Stage& rewound() {
        for (RowBuffer* buffer : buffers_) buffer->rewind();
        return *last_;
    }

private:
    std::vector<RowBuffer*> buffers_;
    StageContext context_;
    StagePtr last_;
};

}  // namespace extb
