#include "core/engine/masked/fill_limit.hpp"

#include <limits>

namespace extb {

FillLimit::FillLimit(const StageContext& context, ValidSamples& valid, Span columns, FillReach reach)
    : context_(context),
      valid_(valid),
      columns_(columns),
      reach_(reach),
      row_(context.scratch.reserve(context.workBytes(valid.columns().size()))),
      rowsLeft_(context.scratch.reserve(context.workBytes(valid.columns().size()))),
      next_(std::numeric_limits<Index>::min()),
      cursors_(context.channels) {}

template <class Real>
void FillLimit::countRowsThrough(Index last) {
    const Index samples = context_.samples(valid_.columns());
    const Index window = 2 * reach_.radius + 1;
    auto* rowsLeft = reinterpret_cast<Real*>(rowsLeft_.data());
    auto* weights = reinterpret_cast<Real*>(row_.data());
    if (const Index first = std::max<Index>(last + 1 - window, 0); next_ < first) {
        std::fill_n(rowsLeft, samples, Real{0});
        next_ = first;
    }
    for (; next_ <= last && next_ < reach_.height; ++next_) {
        valid_.read(next_, true, row_.data());
        const auto whole = static_cast<Real>(window);
        for (Index i = 0; i < samples; ++i) rowsLeft[i] = std::max(rowsLeft[i] - 1, weights[i] * whole);
    }
}

template <class Real>
void FillLimit::applyTo(Index y, Real* weights) {
    constexpr Index kAtOnce = 128;
    const auto isInDoubt = [stray = static_cast<Real>(reach_.strayWeight)](Real weight) {
        return static_cast<int>(weight > 0) & static_cast<int>(weight <= stray);
    };
    const int channels = context_.channels;
    const Span known = valid_.columns();
    const auto* rowsLeft = reinterpret_cast<const Real*>(rowsLeft_.data());
    std::fill(cursors_.begin(), cursors_.end(), known.begin);

    for (Index first = columns_.begin; first < columns_.end; first += kAtOnce) {
        const Span some = columns_.piece(first, kAtOnce);
        Real* weight = weights + context_.samples({columns_.begin, first});
        int doubts = 0;
        for (Index i = 0, count = context_.samples(some); i < count; ++i) doubts |= isInDoubt(weight[i]);
        if (doubts == 0) continue;

        countRowsThrough<Real>(y + reach_.radius);
        const auto rowsBelowImage = static_cast<Real>(y + reach_.radius + 1 - next_);
        for (int channel = 0; channel < channels; ++channel) {
            Index cursor = cursors_[channel];
            for (Index x = some.begin; x < some.end; ++x) {
                Real& own = weight[(x - some.begin) * channels + channel];
                if (isInDoubt(own) == 0) continue;
                const Index end = std::min(x + reach_.radius + 1, known.end);
                cursor = std::max(cursor, x - reach_.radius);
                while (cursor < end &&
                       rowsLeft[(cursor - known.begin) * channels + channel] <= rowsBelowImage)
                    ++cursor;
                if (cursor == end) own = 0;
            }
            cursors_[channel] = cursor;
        }
    }
}

void FillLimit::apply(Index y, Byte* weights) {
    if (context_.work == WorkType::Float) return applyTo(y, reinterpret_cast<float*>(weights));
    applyTo(y, reinterpret_cast<double*>(weights));
}

}  // namespace extb
