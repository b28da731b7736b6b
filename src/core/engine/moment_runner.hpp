#pragma once

#include "core/base/distinct_blocks.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// A BlockMoments as its kernels take it, with their scratch.
class MomentWeights {
public:
    MomentWeights(const StageContext& context, const BlockMoments& form);

    /// They are written at the first call, as the stages of a tile's panels take turns in the same memory.
    const MomentTaps& taps() {
        if (taps_.scratch == nullptr) write();
        return taps_;
    }

private:
    void write();

    const BlockMoments& form_;
    WorkType work_;
    Scratch::Buffer weights_;
    Scratch::Buffer scratch_;
    MomentTaps taps_{};
};

/// Runs a BlockMoments down rows of `width` samples, for either axis. It keeps the moments of one window.
class MomentRunner {
public:
    MomentRunner(const StageContext& context, const RowReader& reader, const BlockMoments& form,
                 const Axis& axis, Index width);

    /// To be called before each line.
    void restart(Index firstOutput);
    /// `outputs` lie in one group, which is the last call's or the next. Only the two ends of their window
    /// are fetched, a rim or a block at most, and each from its own supply. So nothing has to hold the rows
    /// between.
    void write(Span outputs, RowSupply& trailing, RowSupply& leading, Byte* const* out);

private:
    /// Where it is in a line. These are counted, as divisions would take a good part of a group's time.
    struct Line {
        Span blocks;       ///< so far
        Index slot = 0;    ///< of the last one's moments
        Index oldest = 0;  ///< among the window's addresses
    };

    /// Moves the window on by a block.
    void enter(RowSupply& leading);
    Byte** oldestBlock() const { return reinterpret_cast<Byte**>(addresses_.data()) + line_.oldest; }

    const RowReader& reader_;
    const BlockMoments& form_;
    Index width_;
    Index firstInput_;  ///< of block 0
    DistinctBlocks distinct_;
    Index slotBytes_;
    MomentWeights weights_;
    Scratch::Buffer moments_;
    Scratch::Buffer addresses_;
    MomentTaps taps_{};
    Line line_;
};

}  // namespace extb
