// Means around holes, for images and volumes alike. Two blurs run side by side, of the valid samples and of a
// 1 for each of them, and their slices are divided as they come.
#pragma once

#include "core/base/array_view.hpp"
#include "core/engine/volume_pipeline.hpp"

namespace extb {

/// A sample is valid if it is finite and the mask lets it in. The others are copied, unless they are to
/// `fill` and a valid one is within the radius.
struct Holes {
    bool fill = false;
    std::optional<ArrayView> valid{};  ///< bytes at the source's positions, 0 where a sample is left out
    /// Bytes at the target's positions, which get 1 for each sample that is copied and 0 for the others.
    std::optional<ArrayView> copied{};
};

/// As volumeStages, in real work. `output` is the source's depth or a real one.
StagePtr meanStages(const StageContext& context, const VolumeKernels& kernels, const Subvolume& subvolume,
                    const VolumeSource& source, const Holes& holes, Depth output);

}  // namespace extb
