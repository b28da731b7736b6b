#pragma once

#include "core/engine/masked/validity.hpp"

namespace extb {

/// The samples that a subvolume writes over, which stay as they are where they get no mean.
class Originals {
public:
    Originals(const StageContext& context, const Subvolume& subvolume, const VolumeSource& source,
              const Validity& validity, const Holes& holes, Depth output);

    bool areFilled() const { return fill_; }
    /// In the output's depth, and with their validity as the mask.
    MaskedRow at(Index slice) const { return {samples_.at(slice), validity_.at(slice)}; }
    /// Writes a slice of Holes::copied, if there is one. `weights` is work.
    void noteCopies(Index slice, const Byte* weights) const;

private:
    /// The part of a source's slices that has the positions which are written.
    class Written {
    public:
        Written(Scratch& scratch, const Subvolume& subvolume, const VolumeSource& source, Depth wanted);
        const Byte* at(Index slice) const { return dense_.of(slices_.at(0, slice) + offset_); }

    private:
        const Image& slices_;
        Index offset_ = 0;
        DenseSlice dense_;
    };

    bool fill_;
    WorkType work_;
    Written samples_;
    Written validity_;
    std::optional<ArrayView> copied_;
    std::optional<RowLayout> layoutOfCopied_;
    Scratch::Buffer flags_;
};

}  // namespace extb
