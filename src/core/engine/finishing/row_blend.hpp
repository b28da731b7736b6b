#pragma once

#include "core/engine/finishing/builders.hpp"
#include "core/engine/rows/row_buffer.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {

/// A stage whose rows are weighted sums of a few input rows. It finds the rows and the weights; what is
/// written of the sums is up to the subclass.
class RowBlend : public Stage {
public:
    RowBlend(const StageContext& context, StagePtr&& input, Blending blending, Span rows, Output output);

    void allow(Index end) final { input_.allow(blend_.inputFor({0, end}).end); }
    void write(Span rows, Byte* const* out) final;

protected:
    /// Rows of one group share their loads; more at once would swamp the write buffers.
    static constexpr Index kAtOnce = 8;

    /// `rows` are at most kAtOnce, and all read the rows `in`.
    virtual void writeSums(const Byte* const* in, BlendTaps taps, Span rows, Byte* const* out) const = 0;

private:
    const Interpolation& blend_;
    const EdgeTable* nearEdges_;
    WorkWeights weights_;
    std::optional<WorkWeights> edgeWeights_;
    RowBuffer input_;
};

}  // namespace extb
