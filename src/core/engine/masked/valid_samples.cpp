#include "core/engine/masked/valid_samples.hpp"

#include <cstring>

namespace extb {
namespace {

using Run = std::uint64_t;

/// Repeats each byte `channels` times, and may write a Run too many.
void spread(const Byte* from, Index pixels, int channels, Byte* to) {
    if (channels > int{sizeof(Run)}) {
        for (Index x = 0; x < pixels; ++x) std::fill_n(to + x * channels, channels, from[x]);
        return;
    }
    // Masks are mostly long runs, so eight pixels are first tried at once.
    constexpr Run kInEachByte = ~Run{0} / 255;
    constexpr Index kAtOnce = sizeof(Run);
    for (Index x = 0; x < pixels; x += kAtOnce) {
        const Index count = std::min(kAtOnce, pixels - x);
        const Run first = from[x] * kInEachByte;
        Byte* out = to + x * channels;
        if (count == kAtOnce && std::memcmp(from + x, &first, sizeof first) == 0) {
            for (int i = 0; i < channels; ++i) std::memcpy(out + i * kAtOnce, &first, sizeof first);
            continue;
        }
        for (Index i = 0; i < count; ++i) {
            const Run run = from[x + i] * kInEachByte;
            std::memcpy(out + i * channels, &run, sizeof run);
        }
    }
}

}  // namespace

ValidSamples::ValidSamples(const StageContext& context, const Image& source, const Plane* mask, Span columns,
                           Index window)
    : context_(context),
      source_(source),
      mask_(mask),
      columns_(columns),
      rowInSlot_(mask == nullptr         ? 1
                 : context.channels == 1 ? 0
                                         : window,
                 -1),
      slotBytes_(spreadRowBytes(context.samples(columns) + Index{sizeof(Run)})),
      slots_(context.scratch.reserve(static_cast<Index>(rowInSlot_.size()) * slotBytes_)) {}

const Byte* ValidSamples::maskOf(Index y) {
    if (rowInSlot_.empty()) return mask_->at(columns_.begin, y);
    if (mask_ == nullptr) y = 0;
    const Index slot = y % static_cast<Index>(rowInSlot_.size());
    Byte* bytes = slots_.data() + slot * slotBytes_;
    if (rowInSlot_[slot] == y) return bytes;
    rowInSlot_[slot] = y;
    if (mask_ == nullptr) {
        std::fill_n(bytes, context_.samples(columns_), Byte{1});
    } else {
        spread(mask_->at(columns_.begin, y), columns_.size(), context_.channels, bytes);
    }
    return bytes;
}

MaskedRow ValidSamples::at(Index x, Index y) {
    return {source_.at(x, y), maskOf(y) + context_.samples({columns_.begin, x})};
}

void ValidSamples::read(Index y, bool asWeights, Byte* out) {
    context_.kernels.readValid(at(columns_.begin, y), asWeights, out, context_.samples(columns_));
}

}  // namespace extb
