#include "core/engine/masked/fill_limit.hpp"

namespace extb {
namespace {

constexpr Index kStrip = 32;

}  // namespace

FillLimit::FillLimit(const StageContext& context, const Validity& validity, FillReach reach)
    : context_(context),
      validity_(validity),
      reach_(reach),
      rowsLeft_(context.samples(validity.columns())),
      next_(validity.columns().size() / kStrip + 1, -1),
      cursors_(context.channels) {}

void FillLimit::countRowsThrough(Index last, Span columns) {
    const auto window = static_cast<std::int32_t>(2 * reach_.radius + 1);
    const Span known = validity_.columns();
    columns = columns.clippedTo(known);
    for (Index strip = (columns.begin - known.begin) / kStrip; known.begin + strip * kStrip < columns.end;
         ++strip) {
        Index& next = next_[strip];
        if (next > std::min(last, reach_.height - 1)) continue;
        const Span some = known.piece(known.begin + strip * kStrip, kStrip);
        std::int32_t* begin = rowsLeft_.data() + context_.samples({known.begin, some.begin});
        std::int32_t* end = begin + context_.samples(some);
        if (const Index first = std::max<Index>(last + 1 - window, 0); next < first) {
            std::fill(begin, end, 0);
            next = first;
        }
        for (; next <= last && next < reach_.height; ++next) {
            std::transform(begin, end, validity_.at(some.begin, next), begin,
                           [window](std::int32_t left, Byte isValid) {
                               return isValid != 0 ? window : left - (left > 0 ? 1 : 0);
                           });
        }
    }
}

template <class Real>
void FillLimit::applyTo(Index y, Span columns, Real* weights) {
    const auto isInDoubt = [stray = static_cast<Real>(reach_.strayWeight)](Real weight) {
        return static_cast<int>(weight > 0) & static_cast<int>(weight <= stray);
    };
    int doubts = 0;
    for (Index i = 0, count = context_.samples(columns); i < count; ++i) doubts |= isInDoubt(weights[i]);
    if (doubts == 0) return;

    const Span known = validity_.columns();
    if (cursorsRow_ != y) std::fill(cursors_.begin(), cursors_.end(), known.begin);
    cursorsRow_ = y;
    const Index radius = reach_.radius;
    countRowsThrough(y + radius, {columns.begin - radius, columns.end + radius});
    const Index rowsBelowImage = std::max<Index>(y + radius + 1 - reach_.height, 0);
    const int channels = context_.channels;
    for (int channel = 0; channel < channels; ++channel) {
        Index cursor = cursors_[channel];
        for (Index x = columns.begin; x < columns.end; ++x) {
            Real& own = weights[(x - columns.begin) * channels + channel];
            if (isInDoubt(own) == 0) continue;
            const Index end = std::min(x + radius + 1, known.end);
            cursor = std::max(cursor, x - radius);
            while (cursor < end && rowsLeft_[(cursor - known.begin) * channels + channel] <= rowsBelowImage) {
                ++cursor;
            }
            if (cursor == end) own = 0;
        }
        cursors_[channel] = cursor;
    }
}

void FillLimit::apply(Index y, Span columns, Byte* weights) {
    for (Index x = columns.begin; x < columns.end; x += kStrip, weights += context_.workBytes(kStrip)) {
        if (context_.work == WorkType::Float) {
            applyTo(y, columns.piece(x, kStrip), reinterpret_cast<float*>(weights));
        } else {
            applyTo(y, columns.piece(x, kStrip), reinterpret_cast<double*>(weights));
        }
    }
}

}  // namespace extb
