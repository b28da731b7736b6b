// maskedBlur for any axes, borders and strides. Two nested pipelines side by side would each keep a kernel's
// depth of slices, which may be several times the array. So the two blurs take turns, a chunk at a time.
#pragma once

#include "core/run/volume_filter.hpp"

namespace extb {

/// Bytes at the source's positions.
struct VolumeMasks {
    std::optional<ArrayView> valid;   ///< a sample is left out where this is 0
    std::optional<ArrayView> hidden;  ///< and where this is not
};

/// A filter to give to blurMaskedVolume, for arrays of these depths.
VolumeFilter planMaskedVolume(const std::vector<Index>& shape, const std::vector<AxisFilter>& filters,
                              Depths depths, Promise promise, bool fill);

/// As VolumeFilter::apply, but each result is the mean of the valid samples. The others are copied, unless
/// they are to `fill` and a valid one is within the radius. `copied` has the target's positions, and gets a
/// byte of 1 for each of those and of 0 elsewhere.
void blurMaskedVolume(const Machine& machine, const VolumeFilter& filter, bool fill, const ArrayView& source,
                      const VolumeMasks& masks, const ArrayView& target,
                      const std::optional<ArrayView>& copied);

}  // namespace extb
