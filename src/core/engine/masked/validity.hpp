#pragma once

#include "core/engine/context.hpp"
#include "core/engine/images/image.hpp"

namespace extb {

/// An image of bytes that are 1 where a source's samples are valid, and 0 elsewhere. Its rows are worked out
/// when they are first asked for.
class Validity final : public Image {
public:
    /// `mask` has a byte for each pixel, or is null if all are set. A row is good until one that is `window`
    /// further on is asked for.
    Validity(const StageContext& context, const Image& source, const Plane* mask, Span columns, Index window);

    const Byte* at(Index x, Index y) const override;
    MaskedRow withPixels(Index x, Index y) const { return {source_.at(x, y), at(x, y)}; }

    /// For stages that read this image as their pixels.
    const StageContext& contextOfReaders() const { return readers_; }

private:
    const Byte* maskOfSamples(Index y) const;

    KernelSet kernels_;
    StageContext readers_;
    const Image& source_;
    const Plane* mask_;
    Span columns_;
    Index rowBytes_;
    Scratch::Buffer rows_;
    Scratch::Buffer spread_;
    mutable std::vector<Index> rowInSlot_;
};

}  // namespace extb
