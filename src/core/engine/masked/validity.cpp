#include "core/engine/masked/validity.hpp"

#include <cstring>

namespace extb {
namespace {

using Eight = std::uint64_t;
constexpr Index kEight = sizeof(Eight);

/// Repeats each byte `channels` times, and may write eight too many.
void spreadOverChannels(const Byte* from, Index pixels, int channels, Byte* to) {
    for (Index x = 0; x < pixels;) {
        // Masks are mostly long runs.
        const Eight same = from[x] * (~Eight{0} / 255);
        Index end = x;
        while (end + kEight <= pixels && std::memcmp(from + end, &same, kEight) == 0) end += kEight;
        if (end > x || channels > kEight) {
            end = std::max(end, x + 1);
            std::fill(to + x * channels, to + end * channels, from[x]);
            x = end;
            continue;
        }
        for (end = std::min(x + kEight, pixels); x < end; ++x) {
            const Eight own = from[x] * (~Eight{0} / 255);
            std::memcpy(to + x * channels, &own, kEight);
        }
    }
}

}  // namespace

Validity::Validity(const StageContext& context, const Image& source, const Plane* mask, Span columns,
                   Index window)
    : kernels_(context.kernels),
      readers_{kernels_, context.scratch, context.work, context.channels},
      source_(source),
      mask_(mask),
      columns_(columns),
      rowBytes_(spreadRowBytes(context.samples(columns))),
      rows_(context.scratch.reserve(window * rowBytes_)),
      spread_(context.scratch.reserve(rowBytes_ + kEight)),
      rowInSlot_(window, -1) {
    kernels_.fromPixels = kernels_.fromValidity;
}

const Byte* Validity::maskOfSamples(Index y) const {
    if (mask_ == nullptr) {
        std::fill_n(spread_.data(), rowBytes_, Byte{1});
    } else if (readers_.channels == 1) {
        return mask_->at(columns_.begin, y);
    } else {
        spreadOverChannels(mask_->at(columns_.begin, y), columns_.size(), readers_.channels, spread_.data());
    }
    return spread_.data();
}

const Byte* Validity::at(Index x, Index y) const {
    EXTB_ASSERT(columns_.contains(x) && y >= 0);
    const Index slot = y % static_cast<Index>(rowInSlot_.size());
    Byte* row = rows_.data() + slot * rowBytes_;
    if (rowInSlot_[slot] != y) {
        rowInSlot_[slot] = y;
        kernels_.findValid({source_.at(columns_.begin, y), maskOfSamples(y)}, row,
                           readers_.samples(columns_));
    }
    return row + readers_.samples({columns_.begin, x});
}

}  // namespace extb
