#include "core/engine/moment_runner.hpp"

#include <array>

#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

Index weightsIn(const BlockMoments& form) {
    return static_cast<Index>(form.toMoments.size() + form.toCurve.size() + form.oddToCurve.size() +
                              form.curve.size() + 2 * form.rim.in.size() + form.rim.out.size() +
                              form.leftRim.out.size() + 1);
}

/// Writes the weights from `next` on.
MomentTaps tapsOf(const BlockMoments& form, WorkType work, Byte*& next, Byte* scratch) {
    const auto order = static_cast<std::size_t>(form.order);
    // `weightAt(i, q)` is the one at `i`, which is the `q`-th of its `order`.
    const auto storeEach = [&](std::size_t count, const auto& weightAt) {
        Byte* const first = next;
        for (std::size_t i = 0, q = 0; i < count; ++i, q = q + 1 < order ? q + 1 : 0) {
            storeWeight(work == WorkType::Fixed ? -weightAt(i, q) : weightAt(i, q), work,
                        first + i * weightBytes(work));
        }
        next += count * weightBytes(work);
        return first;
    };
    const auto store = [&](const auto& weights, double sign = 1) {
        return storeEach(weights.size(), [&](std::size_t i, std::size_t /*q*/) { return sign * weights[i]; });
    };
    const auto toMoment = [&](std::size_t i, std::size_t q) {
        return form.toMoments[i] * (q % 2 == 0 ? 2 : 1);
    };
    const auto storeToCurve = [&](const std::vector<double>& weights, bool isOdd) {
        return storeEach(weights.size(), [&](std::size_t i, std::size_t q) {
            const bool weighsAMean = q % 2 == 0 && i % (order * order) < order;
            return weights[isOdd ? i ^ 1U : i] * (weighsAMean ? 2 : 1);
        });
    };
    const RimTaps right{form.shared(), store(form.rim.in), store(form.rim.out)};
    const RimTaps left =
        form.isAsymmetric ? RimTaps{form.shared(Side::Left), store(form.leftRim.in), store(form.leftRim.out)}
                          : RimTaps{right.shared, store(form.rim.in, form.isOdd ? -1 : 1), right.out};
    return {form.size,
            form.order,
            form.rimOrder,
            form.isOdd,
            form.keepsRemainders,
            form.blocks(),
            storeEach(form.toMoments.size(), toMoment),
            storeToCurve(form.toCurve, form.isOdd),
            form.isAsymmetric ? storeToCurve(form.oddToCurve, true) : nullptr,
            storeEach(form.curve.size(),
                      [&](std::size_t i, std::size_t q) { return q == 0 ? 0 : form.curve[i]; }),
            left,
            right,
            store(std::array{work == WorkType::Fixed ? 0 : form.sum}),
            scratch};
}

}  // namespace

MomentWeights::MomentWeights(const StageContext& context, const BlockMoments& form)
    : form_(form),
      work_(context.work),
      weights_(context.scratch.reserve(weightsIn(form) * weightBytes(work_))),
      scratch_(context.scratch.reserve((form.order + 3 * form.size + form.shared()) *
                                       context.cellBytes(kPairedCells))) {}

void MomentWeights::write() {
    Byte* next = weights_.data();
    taps_ = tapsOf(form_, work_, next, scratch_.data());
    EXTB_ASSERT(weights_.holds(next - weights_.data()));
}

MomentRunner::MomentRunner(const StageContext& context, const RowReader& reader, const BlockMoments& form,
                           const Axis& axis, Index width)
    : reader_(reader),
      form_(form),
      width_(width),
      firstInput_(form.firstOfBlock(0)),
      distinct_(form, axis),
      slotBytes_(spreadRowBytes(form.keptOfBlock() * roundUp(width, context.cellRows(kPairedCells)) *
                                context.kernels.toWork.sampleBytes)),
      weights_(context, form),
      moments_(context.scratch.reserve(distinct_.inWindow() * slotBytes_)),
      addresses_(context.scratch.reserve(2 * form.blocks() * Index{sizeof(Byte*)})) {}

void MomentRunner::restart(Index firstOutput) {
    const Index group = floorDivide(firstOutput, form_.size);
    line_ = {{group, group}};
    taps_ = weights_.taps();
}

void MomentRunner::enter(RowSupply& leading) {
    const Index block = line_.blocks.end++;
    const bool isNew = distinct_.among(line_.blocks) > distinct_.among({line_.blocks.begin, block});
    if (isNew || distinct_.repeats()) line_.slot = line_.slot + 1 < distinct_.inWindow() ? line_.slot + 1 : 0;
    Byte* moments = moments_.data() + line_.slot * slotBytes_;
    // The addresses are listed twice over, so that those of any window follow each other.
    Byte** address = oldestBlock();
    address[0] = address[taps_.blocks] = moments;
    if (++line_.oldest == taps_.blocks) line_.oldest = 0;
    const Index first = firstInput_ + block * taps_.size;
    if (isNew) reader_.takeMoments(leading.fetch({first, first + taps_.size}), taps_, moments, width_);
}

void MomentRunner::write(Span outputs, RowSupply& trailing, RowSupply& leading, Byte* const* out) {
    const Index size = taps_.size;
    // The window's first block has the group's number.
    const auto phase = [&] { return outputs.begin - (line_.blocks.end - taps_.blocks) * size; };
    while (phase() >= size) enter(leading);
    EXTB_ASSERT(phase() >= 0);

    const Span input = form_.inputFor(outputs);
    const Index end = firstInput_ + line_.blocks.end * size;
    const Span left{input.begin, end - taps_.blocks * size};
    const Span right{end, input.end};
    reader_.sumMoments({trailing.fetch(left), leading.fetch(right), oldestBlock(), out,
                        static_cast<int>(phase()), static_cast<int>(outputs.size())},
                       taps_, width_);
}

}  // namespace extb
