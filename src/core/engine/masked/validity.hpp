#pragma once

#include "core/engine/masked/means.hpp"
#include "core/engine/rows/dense_slice.hpp"

namespace extb {

/// Bytes that are 1 where the samples that a subvolume reads are valid, and 0 elsewhere. Each slice is a
/// dense row, which is worked out when it is first asked for, and kept while the stages may read it.
class Validity final : public Image {
public:
    Validity(const StageContext& context, const Subvolume& subvolume, const VolumeSource& source,
             const Holes& holes);

    /// Of one slice.
    Index samples() const { return samples_; }
    const Byte* at(Index x, Index slice) const override;
    MaskedRow withSamples(Index slice) const;

    // For stages that blur these bytes.
    const VolumeSource& asSource() const { return asSource_; }
    const VolumeKernels& kernelsOfReaders() const { return kernels_; }
    const StageContext& contextOfReaders() const { return readers_; }

private:
    VolumeKernels kernels_;
    StageContext readers_;
    const Image& source_;
    DenseSlice dense_;
    ArrayView mask_;
    DenseSlice denseMask_;
    Index samples_;
    VolumeSource asSource_;
    Index rowBytes_;
    mutable std::vector<Index> sliceInSlot_;
    Scratch::Buffer slots_;
};

}  // namespace extb
