#include "core/engine/masked/validity.hpp"

namespace extb {
namespace {

KernelSet readingValidity(KernelSet kernels) {
    kernels.fromPixels = kernels.fromValidity;
    return kernels;
}

/// All that the first stage fetches at once: one output's slices, and a stride more for each output of a
/// batch. The two blurs take turns by the batch, so with room for two both find each slice.
Index slicesToKeep(const SubvolumeAxis& axis) {
    const AxisRecipe& down = axis.recipeOrCopy();
    if (down.axis.border == Border::Wrap) return axis.read().size();
    const Index batch = Index{kMaxCellRows} * std::min(down.factor(), kMaxStride);
    const Index group = down.moments() != nullptr ? down.moments()->size : down.factor();
    return std::min(down.inputFor({0, group}).size() + 2 * batch, axis.read().size());
}

}  // namespace

Validity::Validity(const StageContext& context, const Subvolume& subvolume, const VolumeSource& source,
                   const Holes& holes)
    : kernels_(readingValidity(context.kernels)),
      readers_{kernels_.ofSource, context.scratch, context.work, context.channels},
      source_(source.slices),
      dense_(context.scratch, {source.slice, source.depth}, source.depth),
      valid_(maskOf(context.scratch, holes.valid, subvolume)),
      hidden_(maskOf(context.scratch, holes.hidden, subvolume)),
      samples_(countOf(source.slice)),
      asSource_{*this, Depth::U8, denseLike(source.slice, 1)},
      rowBytes_(spreadRowBytes(samples_)),
      sliceInSlot_(slicesToKeep(subvolume.axes[0]), -1),
      slots_(context.scratch.reserve(static_cast<Index>(sliceInSlot_.size()) * rowBytes_)),
      bothMasks_(context.scratch.reserve(valid_ && !hidden_ ? 0 : samples_)) {}

std::optional<Validity::Mask> Validity::maskOf(Scratch& scratch, std::optional<ArrayView> bytes,
                                               const Subvolume& subvolume) {
    if (!bytes) return std::nullopt;
    for (std::size_t i = 1; i < subvolume.axes.size(); ++i) bytes->crop(i, subvolume.axes[i].read());
    DenseSlice dense(scratch, {bytes->slice(), Depth::U8}, Depth::U8);
    return Mask{std::move(*bytes), std::move(dense)};
}

const Byte* Validity::maskAt(Index slice) const {
    if (valid_ && !hidden_) return valid_->at(slice);
    Byte* both = bothMasks_.data();
    if (!valid_) std::fill_n(both, samples_, Byte{1});
    if (hidden_) {
        const Byte* valid = valid_ ? valid_->at(slice) : both;
        std::transform(valid, valid + samples_, hidden_->at(slice), both,
                       [](Byte isValid, Byte isHidden) { return isHidden == 0 ? isValid : Byte{0}; });
    }
    return both;
}

const Byte* Validity::at(Index x, Index slice) const {
    EXTB_ASSERT(slice >= 0);
    const Index slot = slice % static_cast<Index>(sliceInSlot_.size());
    Byte* bytes = slots_.data() + slot * rowBytes_;
    if (sliceInSlot_[slot] != slice) {
        sliceInSlot_[slot] = slice;
        readers_.kernels.findValid({dense_.of(source_.at(0, slice)), maskAt(slice)}, bytes, samples_);
    }
    return bytes + x;
}

MaskedRow Validity::withSamples(Index slice) const {
    const Byte* bytes = at(0, slice);
    return {dense_.of(source_.at(0, slice)), bytes};
}

}  // namespace extb
