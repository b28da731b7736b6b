#include "core/engine/moment_runner.hpp"

#include <utility>

namespace extb {
namespace {

/// In the order of MomentTaps.
std::vector<double> allWeightsOf(const BlockMoments& form, WorkType work) {
    std::vector<double> all;
    for (const auto* part : {&form.toMoments, &form.toCurve, &form.curve, &form.rim}) {
        for (const double weight : *part) all.push_back(work == WorkType::Fixed ? -weight : weight);
    }
    return all;
}

MomentTaps momentTapsOf(const BlockMoments& form, const WorkWeights& all) {
    Index taken = 0;
    const auto next = [&](const std::vector<double>& part) {
        const Index first = std::exchange(taken, taken + static_cast<Index>(part.size()));
        return all.blend({first, taken}).weights;
    };
    return {form.size,          form.order,       form.blocks(), form.radius, next(form.toMoments),
            next(form.toCurve), next(form.curve), next(form.rim)};
}

}  // namespace

MomentRunner::MomentRunner(const StageContext& context, const RowReader& reader, const BlockMoments& form,
                           Index width)
    : reader_(reader),
      form_(form),
      width_(width),
      weights_(allWeightsOf(form, context.work), 1, context.work),
      taps_(momentTapsOf(form, weights_)),
      rowBytes_(spreadRowBytes(width * context.kernels.toWork.sampleBytes)),
      memory_(context.scratch.reserve(taps_.blocks * form.order * rowBytes_)),
      addresses_(context.scratch.reserve(2 * taps_.blocks * form.order * Index{sizeof(Byte*)})) {}

Byte** MomentRunner::momentsOf(Index block) const {
    return reinterpret_cast<Byte**>(addresses_.data()) + floorModulo(block, taps_.blocks) * form_.order;
}

void MomentRunner::restart() {
    nextBlock_.reset();
    const Index rows = taps_.blocks * form_.order;
    Byte** addresses = momentsOf(0);
    for (Index i = 0; i < rows; ++i) addresses[i] = addresses[i + rows] = memory_.data() + i * rowBytes_;
}

void MomentRunner::write(Span outputs, const Byte* const* in, Byte* const* out) {
    const Index group = floorDivide(outputs.begin, form_.size);
    EXTB_ASSERT(!nextBlock_ || (group <= *nextBlock_ && *nextBlock_ <= group + taps_.blocks));
    const Index firstInput = form_.inputFor(outputs).begin;
    for (Index block = nextBlock_.value_or(group); block < group + taps_.blocks; ++block) {
        reader_.takeMoments(in + (form_.firstOfBlock(block) - firstInput), taps_, momentsOf(block), width_);
    }
    nextBlock_ = group + taps_.blocks;
    const Span phases{outputs.begin - group * form_.size, outputs.end - group * form_.size};
    reader_.sumMoments(
        {in, momentsOf(group), out, static_cast<int>(phases.begin), static_cast<int>(phases.size()),
         form_.sharedLeft() + form_.size - phases.end, form_.sharedRight() + phases.begin},
        taps_, width_);
}

}  // namespace extb
