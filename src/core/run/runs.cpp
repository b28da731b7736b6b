#include "core/run/runs.hpp"

namespace extb {

Runs::Runs(const ArrayView& view) : data_(view.data), axes_(view.axes) {
    // Longer rows are not joined: those of a cropped array would have to be copied for that.
    constexpr Index kLeastSamples = 256;
    while (axes_.size() > 1 && samplesOfStep_ * axes_.back().count < kLeastSamples) {
        samplesOfStep_ *= axes_.back().count;
        axes_.pop_back();
    }
    length_ = axes_.back().count;
    lines_ = countOf(axes_) / length_;
    const Index mostSteps = kMostSamples / samplesOfStep_;
    runsOfLine_ = roundUp(length_, mostSteps) / mostSteps;

    StridedAxes run(view.axes.begin() + static_cast<Index>(axes_.size()) - 1, view.axes.end());
    for (const Index more : {0, 1}) {
        run.front().count = length_ / runsOfLine_ + more;
        layouts_.emplace_back(run, view.depth);
    }
}

Span Runs::samplesOf(Index run) const {
    const Index before = run / runsOfLine_ * length_;
    const Span steps = stepsOf(run);
    return {(before + steps.begin) * samplesOfStep_, (before + steps.end) * samplesOfStep_};
}

bool Runs::isDense(Index run) const {
    const RowLayout& layout = layoutOf(run);
    return layout.axes.size() == 1 && layout.axes[0].stride == sampleBytes(layout.depth);
}

Byte* Runs::start(Index run) const {
    Byte* first = data_ + stepsOf(run).begin * axes_.back().stride;
    Index line = run / runsOfLine_;
    for (auto axis = axes_.rbegin() + 1; axis != axes_.rend(); ++axis) {
        first += line % axis->count * axis->stride;
        line /= axis->count;
    }
    return first;
}

const Byte* Runs::read(Index run, Depth depth, Byte* spare) const {
    const RowLayout& layout = layoutOf(run);
    const Byte* first = start(run);
    if (depth != layout.depth) {
        gatherRows(&first, layout, &spare, 1, depth == Depth::F32 ? WorkType::Float : WorkType::Double);
    } else if (isDense(run)) {
        return first;
    } else {
        gatherRows(&first, layout, &spare, 1);
    }
    return spare;
}

void Runs::write(Index run, const Byte* samples) const {
    Byte* first = start(run);
    if (first == samples) return;
    if (isDense(run)) {  // the C library's copy need not read the lines that it replaces
        std::copy_n(samples, samplesOf(run).size() * sampleBytes(layoutOf(run).depth), first);
    } else {
        scatterRows(&samples, &first, layoutOf(run), 1);
    }
}

}  // namespace extb
