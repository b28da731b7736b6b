#include "core/engine/faint_taps.hpp"
#include "core/engine/overflow.hpp"
#include "core/engine/vertical/builders.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

struct Method {
    VerticalFirKernel kernel;
    Index batch;
};

/// Whether a window is better copied first, a few cache lines at a time. Short kernels read too little to
/// repay that, and so does a window that the level 2 cache holds. The limits are a Zen 5's.
bool outgrowsCache(const Fir& fir, Index samples, Index sampleBytes, bool readsImage) {
    const Index rowBytes = samples * sampleBytes;
    const Index kilobytes = fir.size() * rowBytes / 1024;
    if (fir.stride > 1 || fir.isOdd || fir.isAsymmetric) return fir.size() >= 16 && kilobytes >= 512;
    // A kernel that slides reads less. But it comes back to each line, which rows that share a cache set have
    // lost by then, however short they are.
    const bool sharesSets = readsImage && rowBytes % 4096 == 0;
    const Index leastTaps = sharesSets && sampleBytes == 2 && kilobytes < 256 ? 13 : 19;
    return fir.size() >= leastTaps && (sharesSets || kilobytes >= (fir.size() >= 30 ? 768 : 8192));
}

Method methodFor(const StageContext& context, const VerticalInput& input, const Fir& fir, Span columns) {
    const RowReader& reader = input.reader(context);
    constexpr Index kBufferedOutputs = 16;
    constexpr Index kTapsForEachOutput = 3;  // a longer kernel copies more rows, and shares them more widely
    Index outputsInBuffer = std::min(
        (kMaxBufferedRows - fir.size()) / fir.stride + 1,
        std::clamp<Index>(fir.size() / fir.stride / kTapsForEachOutput, kBufferedOutputs, kMaxCellRows));
    outputsInBuffer -= outputsInBuffer % kWindowOutputs;
    // The copy also widens each sample once, and not for each tap. From bytes to doubles that alone repays
    // it.
    const bool widensFar =
        reader.sampleBytes == 1 && context.work == WorkType::Double && fir.size() > kMaxSinglePassTaps;
    if (reader.bufferedVerticalFir != nullptr && outputsInBuffer >= kBufferedOutputs / 2 &&
        (outgrowsCache(fir, context.samples(columns), reader.sampleBytes, !input.previous) || widensFar)) {
        return {reader.bufferedVerticalFir, outputsInBuffer};
    }
    // Several outputs at once read the rows that they share only once, but push each other out of the level 1
    // cache. In a later stage that decimates wide samples they would also take too much memory.
    const bool isNarrow = context.work == WorkType::Fixed || context.work == WorkType::Integer;
    const bool readsFewBytes = isNarrow && !input.previous && fir.size() <= kFewByteRows;
    // A window of a few byte rows is in registers, so only there do they gain by several outputs.
    const bool hasWindow = context.work == WorkType::Fixed && fir.stride == 1;
    Index outputs = kWindowOutputs;
    if (readsFewBytes && !hasWindow) outputs = 1;
    if (!isNarrow && fir.stride > 1 && input.previous) outputs = 2;
    return {reader.verticalFir, std::max<Index>(context.rowsInCache(columns), outputs)};
}

class VerticalFir final : public Stage {
public:
    VerticalFir(const StageContext& context, VerticalInput input, const Fir& fir, Region region,
                Method method)
        : Stage(region, method.batch),
          fir_(fir),
          faint_(context, fir, context.samples(region.columns), context.work == WorkType::Float),
          weights_(fir, context.work, faint_.count()),
          sum_(method.kernel),
          plainSum_(input.reader(context).verticalFir),
          readsFloats_(context.work == WorkType::Float && input.reader(context).sampleBytes == sizeof(float)),
          input_(input.open(context, region.columns, fir.inputFor({0, batch()}).size())),
          width_(context.samples(region.columns)) {}

    void allow(Index end) override { input_->allow(fir_.inputFor({0, end}).end); }

    void write(Span rows, Byte* const* out) override {
        const Byte* const* in = input_->fetch(fir_.inputFor(rows));
        sum_(in + faint_.count(), fir_.stride, weights_.taps(), out, static_cast<int>(rows.size()), width_);
        for (Index i = 0; faint_.count() > 0 && i < rows.size(); ++i) {
            faint_.addTo(out[i], [&](FirTaps taps, Byte* to) {
                plainSum_(in + i * fir_.stride, 1, taps, &to, 1, width_);
            });
        }
        if (!readsFloats_ || !hasOverflowed()) return;
        for (Index i = 0; i < rows.size(); ++i) {
            mendOverflow(
                fir_, [&](Index t) { return in[i * fir_.stride + t]; }, out[i], width_);
        }
    }

private:
    const Fir& fir_;
    FaintTaps faint_;
    WorkWeights weights_;
    VerticalFirKernel sum_;
    VerticalFirKernel plainSum_;
    bool readsFloats_;
    SupplyPtr input_;
    Index width_;
};

}  // namespace

StagePtr verticalFir(const StageContext& context, VerticalInput input, const Fir& fir, Region region) {
    const Method method = methodFor(context, input, fir, region.columns);
    return std::make_unique<VerticalFir>(context, std::move(input), fir, region, method);
}

}  // namespace extb
