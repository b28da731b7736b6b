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

/// For the samples that are read. Without a mask they all have one byte that lets them in.
ArrayView maskOf(const Holes& holes, const Subvolume& subvolume) {
    static Byte letsIn = 1;
    ArrayView mask =
        holes.valid ? *holes.valid : ArrayView{&letsIn, Depth::U8, StridedAxes(subvolume.axes.size())};
    for (std::size_t i = 1; i < subvolume.axes.size(); ++i) mask.crop(i, subvolume.axes[i].read());
    return mask;
}

}  // namespace

Validity::Validity(const StageContext& context, const Subvolume& subvolume, const VolumeSource& source,
                   const Holes& holes)
    : kernels_(readingValidity(context.kernels)),
      readers_{kernels_.ofSource, context.scratch, context.work, context.channels},
      source_(source.slices),
      dense_(context.scratch, {source.slice, source.depth}, source.depth),
      mask_(maskOf(holes, subvolume)),
      denseMask_(context.scratch, {mask_.slice(), Depth::U8}, Depth::U8),
      samples_(countOf(source.slice)),
      asSource_{*this, Depth::U8, denseLike(source.slice, 1)},
      rowBytes_(spreadRowBytes(samples_)),
      sliceInSlot_(slicesToKeep(subvolume.axes[0]), -1),
      slots_(context.scratch.reserve(static_cast<Index>(sliceInSlot_.size()) * rowBytes_)) {}

const Byte* Validity::at(Index x, Index slice) const {
    EXTB_ASSERT(slice >= 0);
    const Index slot = slice % static_cast<Index>(sliceInSlot_.size());
    Byte* bytes = slots_.data() + slot * rowBytes_;
    if (sliceInSlot_[slot] != slice) {
        sliceInSlot_[slot] = slice;
        readers_.kernels.findValid({dense_.of(source_.at(0, slice)), denseMask_.of(mask_.sliceAt(slice))},
                                   bytes, samples_);
    }
    return bytes + x;
}

MaskedRow Validity::withSamples(Index slice) const {
    const Byte* bytes = at(0, slice);
    return {dense_.of(source_.at(0, slice)), bytes};
}

}  // namespace extb
