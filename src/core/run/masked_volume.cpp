#include "core/run/masked_volume.hpp"

#include <array>

#include "core/engine/work_weights.hpp"
#include "core/run/overlap.hpp"
#include "core/run/runs.hpp"

namespace extb {
namespace {

/// Their values, weights and sums stay in the level 2 cache.
constexpr Index kChunkSamples = Index{1} << 16;

/// The positions that the results of `chunk` may read. Along a first axis that wraps, they may lie outside
/// `source`.
ArrayView readFor(const VolumeFilter& filter, ArrayView source, const ArrayView& chunk) {
    for (std::size_t axis = 0; axis < chunk.axes.size(); ++axis) {
        const Span all = source.span(axis);
        const Span near{chunk.span(axis).begin - filter.reach(axis),
                        chunk.span(axis).end + filter.reach(axis)};
        if (!filter.wraps(axis) || all.covers(near)) {
            source.crop(axis, near.clippedTo(all));
        } else if (axis == 0 && near.size() < all.size()) {
            source.corner[0] = near.begin;
            source.axes[0].count = near.size();
        }
    }
    return source;
}

/// How many chunks to make of `target` along each axis.
std::vector<Index> cutsOf(const VolumeFilter& filter, const ArrayView& target, bool keepsSums) {
    // The samples within reach of a chunk are taken again. A lone row is cut once more, into segments.
    constexpr Index kReachesOfChunk = 8;
    constexpr Index kReachesOfRow = 64;
    const std::size_t axes = target.axes.size();
    std::vector<Index> cuts(axes, 1);
    const auto mostCuts = [&](std::size_t axis, Index reaches) {
        return target.axes[axis].count / std::max(reaches * filter.reach(axis), filter.leastSubvolume(axis));
    };
    const Index wanted = countOf(target.axes) / kChunkSamples;
    Index made = 1;
    for (std::size_t axis = 0; axis < axes; ++axis) {
        if (axis > 0 && filter.wraps(axis)) continue;
        const Index most = mostCuts(axis, axis + 1 < axes ? kReachesOfChunk : kReachesOfRow);
        made *= cuts[axis] = std::max<Index>(std::min(wanted / made, most), 1);
    }
    // However long the kernels, halves keep the memory within twice the array's. That is needed if there are
    // sums to keep, or if the filter's batch of slices is much of the array.
    const bool isShallow = axes > 2 && target.axes[0].count < Index{2} * kMaxCellRows;
    const bool needsHalves = (keepsSums || isShallow) && countOf(target.axes) > kChunkSamples;
    for (std::size_t axis = 0; axis < axes && needsHalves && made == 1; ++axis) {
        if (mostCuts(axis, 0) >= 2) made = cuts[axis] = 2;
    }
    return cuts;
}

std::vector<ArrayView> chunksOf(const ArrayView& target, const std::vector<Index>& cuts) {
    std::vector<ArrayView> chunks{target};
    for (std::size_t axis = 0; axis < cuts.size(); ++axis) {
        std::vector<ArrayView> smaller;
        for (const ArrayView& chunk : chunks) {
            for (Index i = 0; i < cuts[axis]; ++i) {
                smaller.emplace_back(chunk).crop(axis, share(target.span(axis), i, cuts[axis]));
            }
        }
        chunks = std::move(smaller);
    }
    return chunks;
}

class MaskedChunks {
public:
    /// No chunk reads more than `mostRead` samples, or has more than `mostSums` results. With 0, the target
    /// holds the sums.
    MaskedChunks(const Machine& machine, const VolumeFilter& filter, bool fill, Index mostRead,
                 Index mostSums)
        : machine_(machine),
          filter_(filter),
          fill_(fill),
          keepsSums_(mostSums > 0),
          real_(depthOfWork(filter.work())),
          values_(scratch_.reserve(mostRead * sampleBytes(real_))),
          validity_(scratch_.reserve(mostRead)),
          sums_(scratch_.reserve(mostSums * sampleBytes(real_))),
          spares_(scratch_.reserve(machine.executor.threads() * Index{sizeof(Spare)})) {
        scratch_.allocate();
    }

    void blur(const ArrayView& source, const VolumeMasks& masks, const ArrayView& target,
              const std::optional<ArrayView>& copied) const {
        const ArrayView read = readFor(filter_, source, target);
        Index done = 0;
        for (const Index shift : {-source.axes[0].count, Index{0}, source.axes[0].count}) {
            ArrayView part = read;
            const Span rows =
                Span{read.span(0).begin - shift, read.span(0).end - shift}.clippedTo(source.span(0));
            if (rows.empty()) continue;
            part.corner[0] = rows.begin;
            part.axes[0].count = rows.size();
            separate(source.croppedTo(part), masks, done);
            done += countOf(part.axes);
        }
        const ArrayView validity = read.denseIn(validity_.data(), Depth::U8);
        const ArrayView sums = keepsSums_ ? target.denseIn(sums_.data(), real_) : target;
        filter_.apply(machine_, read.denseIn(values_.data(), real_), sums);
        filter_.apply(machine_, validity, target.denseIn(weights(), real_));
        divide(source.croppedTo(target), validity.croppedTo(target), sums, target, copied);
    }

private:
    /// Room for a run of any depth, three times.
    using Spare = std::array<std::array<Byte, Runs::kMostSamples * sizeof(double)>, 3>;

    /// The values are done with by then.
    Byte* weights() const { return values_.data(); }

    KernelSet kernelsFor(const Runs& runs, Depth output) const {
        return backendFor(machine_.backend, runs.shortest()).kernels({{real_, output}, filter_.work()});
    }

    static std::optional<Runs> runsOf(const std::optional<ArrayView>& view, const ArrayView& positions) {
        return view ? std::optional(Runs(view->croppedTo(positions))) : std::nullopt;
    }

    void forEachRun(const Runs& runs, const std::function<void(Index, Spare&)>& use) const {
        constexpr Index kLeastRunsOfTask = 64;
        const Index tasks =
            std::clamp<Index>(runs.count() / kLeastRunsOfTask, 1, machine_.executor.threads());
        runTasks(machine_.executor, static_cast<int>(tasks), [&](int task) {
            const Span mine = share({0, runs.count()}, task, tasks);
            for (Index run = mine.begin; run < mine.end; ++run) {
                use(run, reinterpret_cast<Spare*>(spares_.data())[task]);
            }
        });
    }

    /// Writes the validity, and the values with zeros for those that are left out, from place `first` on.
    void separate(const ArrayView& source, const VolumeMasks& masks, Index first) const {
        const Runs samples(source);
        const std::optional<Runs> valid = runsOf(masks.valid, source);
        const std::optional<Runs> hidden = runsOf(masks.hidden, source);
        const KernelSet kernels = kernelsFor(samples, real_);
        forEachRun(samples, [&](Index run, Spare& spare) {
            const Span places = samples.samplesOf(run);
            Byte* own = spare[1].data();
            if (!valid) std::fill_n(own, places.size(), Byte{1});
            MaskedRow row{samples.read(run, real_, spare[0].data()),
                          valid ? valid->read(run, Depth::U8, own) : own};
            if (hidden) {
                std::transform(row.mask, row.mask + places.size(),
                               hidden->read(run, Depth::U8, spare[2].data()), own,
                               [](Byte isValid, Byte isHidden) { return isHidden == 0 ? isValid : Byte{0}; });
                row.mask = own;
            }
            Byte* validity = validity_.data() + first + places.begin;
            kernels.findValid(row, validity, places.size());
            kernels.readValid({row.pixels, validity},
                              values_.data() + (first + places.begin) * sampleBytes(real_), places.size());
        });
    }

    void divide(const ArrayView& source, const ArrayView& validity, const ArrayView& sums,
                const ArrayView& target, const std::optional<ArrayView>& copied) const {
        const Runs samples(source);
        const Runs valid(validity);
        const Runs dividends(sums);
        const Runs results(target);
        const std::optional<Runs> copies = runsOf(copied, target);
        const KernelSet kernels = kernelsFor(samples, real_);
        const BlendRowsKernel convert = kernelsFor(samples, target.depth).toPixels.blendRows;
        const WorkWeights copy(Interpolation{}, filter_.work());
        forEachRun(samples, [&](Index run, Spare& spare) {
            const Index width = samples.samplesOf(run).size();
            const Index at = samples.samplesOf(run).begin * sampleBytes(real_);
            const MaskedRow row{samples.read(run, real_, spare[0].data()),
                                valid.read(run, Depth::U8, spare[1].data())};
            // Not straight into the target, which may hold the sums.
            Byte* means = spare[0].data();
            kernels.divideValid(row, dividends.read(run, real_, spare[2].data()), weights() + at, fill_,
                                means, width);
            Byte* out = means;
            if (target.depth != real_) {
                out = results.placeFor(run, spare[2].data());
                convert(&means, copy.blend({0, 1}), &out, width);
            }
            results.write(run, out);
            if (!copies) return;
            out = copies->placeFor(run, spare[2].data());
            findCopies(row.mask, weights() + at, out, width);
            copies->write(run, out);
        });
    }

    void findCopies(const Byte* validity, const Byte* itsWeights, Byte* out, Index width) const {
        const auto whereNone = [&](const auto* amounts) {
            std::transform(amounts, amounts + width, out,
                           [](auto amount) { return amount > 0 ? Byte{0} : Byte{1}; });
        };
        if (!fill_) return whereNone(validity);
        real_ == Depth::F32 ? whereNone(reinterpret_cast<const float*>(itsWeights))
                            : whereNone(reinterpret_cast<const double*>(itsWeights));
    }

    const Machine& machine_;
    const VolumeFilter& filter_;
    bool fill_;
    bool keepsSums_;
    Depth real_;
    Scratch scratch_;
    Scratch::Buffer values_;
    Scratch::Buffer validity_;
    Scratch::Buffer sums_;
    Scratch::Buffer spares_;
};

}  // namespace

VolumeFilter planMaskedVolume(const std::vector<Index>& shape, const std::vector<AxisFilter>& filters,
                              Depths depths, Promise promise, bool fill) {
    const Depth real = isEither(depths, Depth::F64) ? Depth::F64 : Depth::F32;
    return {shape, filters, {real, real}, promise, fill ? Means::InHoles : Means::AtValidSamples};
}

void blurMaskedVolume(const Machine& machine, const VolumeFilter& filter, bool fill, const ArrayView& source,
                      const VolumeMasks& masks, const ArrayView& target,
                      const std::optional<ArrayView>& copied) {
    // A chunk must not write what a later one reads, nor a run.
    const auto isUnderTarget = [&](const std::optional<ArrayView>& view) {
        return view && mayOverlap(*view, target);
    };
    const bool isInPlace = areSameSamples(source, target);
    std::optional<DenseCopy> copy;
    const ArrayView& safe = isUnderTarget(source) && !isInPlace ? copy.emplace(source).view() : source;
    const bool isOneChunk = isInPlace || isUnderTarget(masks.valid) || isUnderTarget(masks.hidden);
    const bool keepsSums = isOneChunk || target.depth != depthOfWork(filter.work());
    const std::vector<ArrayView> chunks =
        isOneChunk ? std::vector{target} : chunksOf(target, cutsOf(filter, target, keepsSums));
    Index mostRead = 0;
    Index mostSums = 0;
    for (const ArrayView& chunk : chunks) {
        mostRead = std::max(mostRead, countOf(readFor(filter, safe, chunk).axes));
        if (keepsSums) mostSums = std::max(mostSums, countOf(chunk.axes));
    }

    // Threads share out the chunks if there are enough, and else the work on each.
    const auto count = static_cast<Index>(chunks.size());
    const int tasks = count >= Index{2} * machine.executor.threads() ? machine.executor.threads() : 1;
    const Machine ofTask{machine.backend, tasks > 1 ? callerOnly() : machine.executor};
    std::vector<std::exception_ptr> failures(tasks);
    const auto blurShare = [&](int task) {
        try {
            const MaskedChunks blurs(ofTask, filter, fill, mostRead, mostSums);
            const Span mine = share({0, count}, task, tasks);
            for (Index i = mine.begin; i < mine.end; ++i) blurs.blur(safe, masks, chunks[i], copied);
        } catch (...) {
            failures[task] = std::current_exception();
        }
    };
    tasks > 1 ? machine.executor.run(tasks, blurShare) : blurShare(0);
    for (const std::exception_ptr& failure : failures) {
        if (failure) std::rethrow_exception(failure);
    }
}

}  // namespace extb
