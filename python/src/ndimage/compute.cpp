#include "ndimage/compute.hpp"

#include <numeric>

#include "core/run/overlap.hpp"
#include "machine.hpp"
#include "ndimage/samples.hpp"
#include "ndimage/term_filter.hpp"

namespace extb::python {
namespace {

using nanobind::handle;
using nanobind::object;

/// The narrowest of the core's depths that holds the values.
Depth depthToRead(NumberType type) {
    if (type.kind == 'f') return type.bytes <= 4 ? Depth::F32 : Depth::F64;
    if (type.bytes > 2) return Depth::F64;
    return type.kind == 'i' ? Depth::S16 : type.bytes == 1 ? Depth::U8 : Depth::U16;
}

Depth depthToWrite(const Job& job, Depth read, NumberType output) {
    if (output.kind == 'f') return output.bytes == 2 && read == Depth::F64 ? read : depthToRead(output);
    // A share of the range is less than a level only if the range is at most that of the input's type.
    bool isSmall = false;
    withSampleType(read, [&](auto zero) {
        using Limits = std::numeric_limits<decltype(zero)>;
        isSmall = Limits::is_integer && Limits::min() <= job.cval.real() && job.cval.real() <= Limits::max();
    });
    const bool isBlur = job.terms.size() == 1 && !job.isLength && !hasDerivative(job.terms.front());
    const Depth own = depthToRead(output);
    const bool isCoreDepth = !isReal(own) && output.kind != 'b' && sampleBytes(own) == output.bytes;
    if (isBlur && isSmall && isCoreDepth && (!job.takesMeans || own == read)) return own;
    return isSmall && read == Depth::U8 && (job.standsIn || job.tolerance < 0) ? Depth::F32 : Depth::F64;
}

Depths depthsFor(const Job& job, NumberType input, NumberType output) {
    const Depth read = depthToRead(input);
    return {read, depthToWrite(job, read, output)};
}

/// For each term, that of the real part and perhaps that of the imaginary one.
std::vector<TermFilter> filtersOf(const Job& job, const std::vector<Index>& shape, Depths depths,
                                  bool isComplex) {
    std::vector<TermFilter> filters;
    for (const Term& term : job.terms) {
        filters.emplace_back(job, term, shape, depths, job.cval.real());
        if (isComplex) filters.emplace_back(job, term, shape, depths, job.cval.imag());
    }
    return filters;
}

/// The axes from the slowest in memory to the fastest.
std::vector<std::size_t> memoryOrderOf(const ArrayView& view) {
    std::vector<std::size_t> order(view.axes.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        return std::abs(view.axes[a].stride) > std::abs(view.axes[b].stride);
    });
    return order;
}

/// A job's arrays as the core takes them. Complex ones are seen by their real parts.
struct Views {
    ArrayView source;
    ArrayView total;
    std::optional<ArrayView> other;  ///< for each term after the first
    Holes holes;

    template <class Use>
    void forEach(const Use& use) {
        use(source, true);
        use(total, false);
        if (other) use(*other, false);
        if (holes.valid) use(*holes.valid, true);
        if (holes.copied) use(*holes.copied, false);
    }
};

std::optional<ArrayView> viewIfGiven(handle array, Depth depth) {
    return array.is_none() ? std::nullopt : std::optional(arrayOf(array, depth));
}

/// If source and result lie in one order, the job is turned to that, so that nothing has to be transposed.
std::optional<Job> turnedToMemory(Job job, Views& views) {
    const std::vector<std::size_t> order = memoryOrderOf(views.total);
    if (order != memoryOrderOf(views.source)) return std::nullopt;
    views.forEach([&](ArrayView& view, bool /*isInput*/) {
        const StridedAxes axes = view.axes;
        for (std::size_t i = 0; i < order.size(); ++i) view.axes[i] = axes[order[i]];
    });
    for (Term& term : job.terms) {
        for (TermPart& part : term) {
            part.axis = std::find(order.begin(), order.end(), part.axis) - order.begin();
        }
    }
    return job;
}

void applyTerm(const Machine& machine, const Job& job, const TermFilter& term, const Views& views,
               const ArrayView& target) {
    if (job.takesMeans) return term.filter.apply(machine, views.source, target, views.holes);
    term.filter.apply(machine, views.source, target);
    if (term.padding) term.padding->addTo(target);
}

void applyJob(const Job& job, const std::vector<Index>& shape, Views& views, bool isComplex, int threads) {
    const auto filters = filtersOf(job, shape, {views.source.depth, views.total.depth}, isComplex);
    const DenseSamples total{views.total.data, countOf(views.total.axes), views.total.depth, isComplex};
    withoutGil(threads, [&](const Machine& machine) {
        auto filter = filters.begin();
        for (std::size_t i = 0; i < job.terms.size(); ++i) {
            ArrayView& target = i > 0 && views.other ? *views.other : views.total;
            const auto moveToPart = [&](Index step) {
                for (ArrayView* view : {&views.source, &target}) {
                    view->data += step * sampleBytes(view->depth);
                }
            };
            applyTerm(machine, job, *filter++, views, target);
            if (isComplex) {
                moveToPart(1);
                applyTerm(machine, job, *filter++, views, target);
                moveToPart(-1);
            }
            if (i > 0) (job.isLength ? takeLengths : addSamples)(total, target.data);
        }
        if (job.isLength && job.terms.size() == 1) takeLengths(total, nullptr);
    });
}

/// `values` has no gaps, and lies as `output` does.
void storeRounded(handle values, const ArrayView& view, handle output) {
    const NumberType type = numberTypeOf(output);
    const object whole =
        isNative(output) && hasNoGaps(output) ? nanobind::borrow(output) : emptyLike(values, type);
    Byte* out = arrayOf(whole, Depth::U8).data;
    withoutGil([&] { roundSamples({view.data, countOf(view.axes), view.depth, false}, type, out); });
    if (!whole.is(output)) assign(output, whole);
}

}  // namespace

void compute(const Job& job, const JobArrays& arrays, const std::optional<Placement>& placement,
             int threads) {
    const NumberType type = numberTypeOf(arrays.input);
    const NumberType outputType = numberTypeOf(arrays.output);
    const bool isCopy = job.terms.size() == 1 && job.terms[0].empty() && !job.isLength && !job.takesMeans;
    if (isCopy && type == outputType) return assign(arrays.output, arrays.input);

    const Depths depths = depthsFor(job, type, outputType);
    const NumberType read = numberTypeOf(depths.input, type.isComplex);
    const NumberType written = numberTypeOf(depths.output, type.isComplex);

    const object source = isNative(arrays.input) && type == read ? nanobind::borrow(arrays.input)
                                                                 : converted(arrays.input, read);
    Views views{arrayOf(source, depths.input),
                arrayOf(arrays.output, depths.output),
                std::nullopt,
                {job.fills, viewIfGiven(arrays.valid, Depth::U8), viewIfGiven(arrays.copied, Depth::U8)}};
    const bool combines = job.terms.size() > 1 || job.isLength;
    const bool readsOnce = job.terms.size() == 1 && !type.isComplex;
    // Integers that are as wide as the floats are rounded where those lie.
    const bool mustRound = outputType.kind != 'f' && isReal(depths.output);
    const bool isDirect = isNative(arrays.output) &&
                          (mustRound ? outputType.bytes == written.bytes : outputType == written) &&
                          (!(combines || mustRound) || hasNoGaps(arrays.output)) &&
                          (readsOnce || !mayOverlap(views.source, views.total));
    const object total = isDirect ? nanobind::borrow(arrays.output) : emptyLike(arrays.output, written);
    if (!isDirect) views.total = arrayOf(total, depths.output);
    const object other = job.terms.size() > 1 ? emptyLike(total, written) : nanobind::none();
    views.other = viewIfGiven(other, depths.output);

    if (placement) {
        views.forEach([&](ArrayView& view, bool isInput) {
            view.corner = isInput ? placement->inputCorner : placement->outputCorner;
        });
        applyJob(job, placement->shape, views, type.isComplex, threads);
    } else {
        const std::optional<Job> turned =
            isInCOrder(arrays.output) ? std::nullopt : turnedToMemory(job, views);
        std::vector<Index> shape(views.total.axes.size());
        for (std::size_t i = 0; i < shape.size(); ++i) shape[i] = views.total.axes[i].count;
        applyJob(turned ? *turned : job, shape, views, type.isComplex, threads);
    }
    if (mustRound) {
        storeRounded(total, views.total, arrays.output);
    } else if (!isDirect) {
        assign(arrays.output, total);
    }
}

std::vector<BlockNeeds> blockNeedsOf(const Job& job, const std::vector<Index>& shape, NumberType input,
                                     NumberType output) {
    std::vector<BlockNeeds> needs(shape.size());
    for (const TermFilter& term : filtersOf(job, shape, depthsFor(job, input, output), input.isComplex)) {
        for (std::size_t axis = 0; axis < shape.size(); ++axis) {
            BlockNeeds& need = needs[axis];
            need = {std::max(need.halo, term.filter.reach(axis)),
                    std::max(need.leastLength, term.filter.leastSubvolume(axis)),
                    need.wraps || term.filter.wraps(axis)};
        }
    }
    return needs;
}

}  // namespace extb::python
