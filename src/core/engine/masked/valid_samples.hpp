#pragma once

#include "core/engine/context.hpp"
#include "core/engine/images/image.hpp"

namespace extb {

/// Some columns of a source, with a byte of mask for each sample.
class ValidSamples {
public:
    /// `mask` has a byte for each pixel, or is null if all are set. It is spread over the channels again if a
    /// row is asked for after one that is `window` further on.
    ValidSamples(const StageContext& context, const Image& source, const Plane* mask, Span columns,
                 Index window);

    Span columns() const { return columns_; }
    /// From column `x` on, and good until the next call.
    MaskedRow at(Index x, Index y);
    /// Writes a work row of all its columns: the valid samples or a weight of 1 for each, and 0 for the
    /// others.
    void read(Index y, bool asWeights, Byte* out);

private:
    const Byte* maskOf(Index y);

    const StageContext& context_;
    const Image& source_;
    const Plane* mask_;
    Span columns_;
    std::vector<Index> rowInSlot_;
    Index slotBytes_;
    Scratch::Block slots_;
};

}  // namespace extb
