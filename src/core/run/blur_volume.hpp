#pragma once

#include "core/engine/volume_pipeline.hpp"
#include "core/run/executor.hpp"
#include "core/run/views.hpp"

namespace extb {

/// The views have the subvolume's axes: `source` just the samples that it reads, and `target` those that it
/// writes. They may overlap.
void blurVolume(const Machine& machine, Formats formats, const Subvolume& subvolume, const ArrayView& source,
                const ArrayView& target);

}  // namespace extb
