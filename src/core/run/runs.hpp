// For work on each sample of several arrays that have one shape and any strides.
#pragma once

#include "core/engine/rows/strided_copy.hpp"
#include "core/run/views.hpp"

namespace extb {

/// An array's samples in their order, cut into runs that fit the level 1 cache. Arrays of one shape are cut
/// alike. Only the constructor takes memory.
class Runs {
public:
    static constexpr Index kMostSamples = 2048;

    explicit Runs(const ArrayView& view);

    Index count() const { return lines_ * runsOfLine_; }
    /// The places of a run's samples in that order.
    Span samplesOf(Index run) const;
    Index shortest() const { return length_ / runsOfLine_ * samplesOfStep_; }

    /// The run's samples side by side as `depth`, which is their own or real: where they lie, or in `spare`.
    const Byte* read(Index run, Depth depth, Byte* spare) const;
    /// Where to put them before `write`: where they lie, or in `spare`.
    Byte* placeFor(Index run, Byte* spare) const { return isDense(run) ? start(run) : spare; }
    void write(Index run, const Byte* samples) const;

private:
    Span stepsOf(Index run) const { return share({0, length_}, run % runsOfLine_, runsOfLine_); }
    const RowLayout& layoutOf(Index run) const {
        return layouts_[stepsOf(run).size() - length_ / runsOfLine_];
    }
    bool isDense(Index run) const;
    Byte* start(Index run) const;

    // A run is some steps along one axis, with all of the axes after it. A line is the whole of that axis.
    Byte* data_;
    StridedAxes axes_;  ///< up to that one
    Index length_;
    Index samplesOfStep_ = 1;
    Index lines_;
    Index runsOfLine_;
    std::vector<RowLayout> layouts_;  ///< of the shorter runs and of the longer
};

}  // namespace extb
