// The chain along the columns, one cell-wide strip after another.
//
// While all strips' states fit the cache they are kept from one batch of rows to the next. Past that, every
// step would go to main memory; so the chain takes tall batches, a few strips at a time, and
// starts afresh for each.
#include <array>

#include "core/engine/chain_runner.hpp"
#include "core/engine/vertical/builders.hpp"

namespace extb {
namespace {

constexpr Index kSteps = kMaxCellRows;
constexpr Index kKeptStateBytes = Index{1800} * 1024;
constexpr Index kRestartedStateBytes = Index{512} * 1024;
constexpr Index kKernelsPerBatch = 4;

class VerticalChain final : public Stage {
public:
    VerticalChain(const StageContext& context, VerticalInput input, const Chain& chain,
                  const ChainRunner& runner, Region region, Index strips, bool keepsState)
        : Stage(region, keepsState ? kSteps : roundUp(kKernelsPerBatch * chain.delay(), kSteps)),
          kernels_(context.kernels),
          chain_(chain),
          runner_(runner),
          inputSampleBytes_(input.reader(context).sampleBytes),
          input_(input.open(context, region.columns, chain.delay() + batch())),
          width_(context.samples(region.columns)),
          stripWidth_(context.cellRows(ChainRunner::tallestFor(chain))),
          strips_(strips),
          keepsState_(keepsState),
          stripsAtOnce_(
              keepsState ? strips : std::clamp<Index>(kRestartedStateBytes / runner.stateBytes(), 1, strips)),
          state_(context.scratch.reserve(stripsAtOnce_ * runner.stateBytes())),
          discard_(context.scratch.reserve(kSteps * stripWidth_ * kernels_.toWork.sampleBytes)) {}

    void allow(Index /*end*/) override {}

    void write(Span rows, Byte* const* out) override {
        EXTB_ASSERT(width_ >= stripWidth_ && rows.size() <= batch());
        const Span all = chain_.inputFor(rows);
        const Span warmUp{all.begin, all.begin + chain_.delay()};
        const Span fresh{warmUp.end, all.end};
        const bool isFirst = rows.begin == region().rows.begin;
        const bool restarts = isFirst || !keepsState_;
        if (isFirst) runner_.clear(state_.data(), stripsAtOnce_);
        if (restarts) start_ = all.begin;
        const Byte* const* in = input_->fetch(restarts ? all : fresh);

        for (Index strip = 0; strip < strips_; strip += stripsAtOnce_) {
            const Span some = Span{0, strips_}.piece(strip, stripsAtOnce_);
            if (restarts) advance(some, warmUp, in, nullptr);
            advance(some, fresh, in + (restarts ? chain_.delay() : 0), out);
        }
    }

private:
    void advance(Span some, Span positions, const Byte* const* in, Byte* const* out) {
        std::array<Byte*, kSteps> discard{};
        for (Index i = 0; out == nullptr && i < kSteps; ++i) {
            discard[i] = discard_.data() + i * stripWidth_ * kernels_.toWork.sampleBytes;
        }
        for (Index done = 0; done < positions.size(); done += kSteps) {
            runner_.moveTo(positions.piece(positions.begin + done, kSteps), start_);
            for (Index strip = some.begin; strip < some.end; ++strip) {
                const Index x = std::min(strip * stripWidth_, width_ - stripWidth_);
                runner_.advance(state_.data() + (strip - some.begin) * runner_.stateBytes(), in + done,
                                x * inputSampleBytes_, out != nullptr ? out + done : discard.data(),
                                out != nullptr ? x * kernels_.toWork.sampleBytes : 0);
            }
        }
    }

    const KernelSet& kernels_;
    const Chain& chain_;
    ChainRunner runner_;
    Index inputSampleBytes_;
    SupplyPtr input_;
    Index width_;
    Index stripWidth_;
    Index strips_;
    bool keepsState_;
    Index start_ = 0;  ///< the position of the first input of the present batch
    Index stripsAtOnce_;
    Scratch::Buffer state_;
    Scratch::Buffer discard_;
};

}  // namespace

StagePtr verticalChain(const StageContext& context, VerticalInput input, const Chain& chain, Region region,
                       bool rowByRow) {
    const ChainRunner runner(input.reader(context), chain, ChainRunner::tallestFor(chain));
    const Index stripWidth = context.cellRows(ChainRunner::tallestFor(chain));
    const Index strips = roundUp(context.samples(region.columns), stripWidth) / stripWidth;
    const bool keepsState = rowByRow || strips * runner.stateBytes() <= kKeptStateBytes;
    return std::make_unique<VerticalChain>(context, std::move(input), chain, runner, region, strips,
                                           keepsState);
}

}  // namespace extb
