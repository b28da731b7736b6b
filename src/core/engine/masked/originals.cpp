#include "core/engine/masked/originals.hpp"

namespace extb {
namespace {

StridedAxes writtenPart(StridedAxes slice, const Subvolume& subvolume) {
    for (std::size_t i = 0; i < slice.size(); ++i) slice[i].count = subvolume.axes[i + 1].out.size();
    return slice;
}

}  // namespace

Originals::Written::Written(Scratch& scratch, const Subvolume& subvolume, const VolumeSource& source,
                            Depth wanted)
    : slices_(source.slices), dense_(scratch, {writtenPart(source.slice, subvolume), source.depth}, wanted) {
    for (std::size_t i = 0; i < source.slice.size(); ++i) {
        const SubvolumeAxis& axis = subvolume.axes[i + 1];
        offset_ += (axis.out.begin - axis.read().begin) * source.slice[i].stride;
    }
}

Originals::Originals(const StageContext& context, const Subvolume& subvolume, const VolumeSource& source,
                     const Validity& validity, const Holes& holes, Depth output)
    : fill_(holes.fill),
      work_(context.work),
      samples_(context.scratch, subvolume, source, output),
      validity_(context.scratch, subvolume, validity.asSource(), Depth::U8),
      copied_(holes.copied) {
    if (!copied_) return;
    for (std::size_t i = 1; i < subvolume.axes.size(); ++i) copied_->crop(i, subvolume.axes[i].out);
    flags_ = context.scratch.reserve(countOf(layoutOfCopied_.emplace(copied_->slice(), Depth::U8).axes));
}

void Originals::noteCopies(Index slice, const Byte* weights) const {
    if (!copied_) return;
    Byte* flags = flags_.data();
    const auto whereNone = [&](const auto* amounts) {
        std::transform(amounts, amounts + countOf(layoutOfCopied_->axes), flags,
                       [](auto amount) { return amount > 0 ? Byte{0} : Byte{1}; });
    };
    if (!fill_) {
        whereNone(validity_.at(slice));
    } else if (work_ == WorkType::Float) {
        whereNone(reinterpret_cast<const float*>(weights));
    } else {
        whereNone(reinterpret_cast<const double*>(weights));
    }
    Byte* to = copied_->sliceAt(slice);
    scatterRows(&flags, &to, *layoutOfCopied_, 1);
}

}  // namespace extb
