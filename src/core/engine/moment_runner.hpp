#pragma once

#include "core/engine/context.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {

/// Runs a BlockMoments down rows of `width` samples, for either axis. It keeps the moments of one window.
class MomentRunner {
public:
    MomentRunner(const StageContext& context, const RowReader& reader, const BlockMoments& form, Index width);

    /// Forgets its blocks, for another line.
    void restart();
    /// `outputs` lie in one group, which is the last call's or the next. `in` holds their inputs.
    void write(Span outputs, const Byte* const* in, Byte* const* out);

private:
    /// From the moments of `block` on, those of a window's blocks follow each other.
    Byte** momentsOf(Index block) const;

    const RowReader& reader_;
    const BlockMoments& form_;
    Index width_;
    WorkWeights weights_;
    MomentTaps taps_;
    Index rowBytes_;
    Scratch::Buffer memory_;
    Scratch::Buffer addresses_;
    std::optional<Index> nextBlock_;
};

}  // namespace extb
