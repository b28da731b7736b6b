// A volume is a stack of slices, each a volume of one axis less. Along the stack, the vertical stages run as
// they do in an image, with a whole slice as their row. In the horizontal stage's place, a pipeline filters
// each slice:
//
//     slices -> vertical stages -> [ each slice: rows -> vertical -> horizontal -> finish ] -> finish
//
// So a coarse grid along the stack leaves fewer slices to filter, and only the last stage rounds.
#pragma once

#include <optional>

#include "core/base/recipe.hpp"
#include "core/base/strided.hpp"
#include "core/engine/adjoint_border.hpp"

namespace extb {

/// One axis of the subvolume to compute.
struct SubvolumeAxis {
    const AxisRecipe* recipe;  ///< null if the axis is left alone
    Span out;
    const AdjointBorder* adjoint = nullptr;  ///< takes the place of the recipe's border

    Span read() const {
        if (recipe == nullptr) return out;
        return adjoint != nullptr && adjoint->isPeriodic() ? recipe->axis.inside() : recipe->sourcesFor(out);
    }
    const AxisRecipe& recipeOrCopy() const;
};

struct Subvolume {
    std::vector<SubvolumeAxis> axes;  ///< outermost first; at least two
    /// The axis that the horizontal stage filters, and after which there are only channels. If there is none,
    /// vertical stages filter every axis.
    std::optional<std::size_t> horizontal;
    Passes passes = Passes::EachAxis;
};

struct VolumeSource {
    /// Its rows are the slices. Each starts, at column 0, with the first sample that the subvolume reads of
    /// it.
    const Image& slices;
    Depth depth;
    StridedAxes slice;  ///< what the subvolume reads of the axes after the first
};

/// The kernels for the stages that read the source, and for those that read work.
struct VolumeKernels {
    explicit VolumeKernels(const KernelSet& forSource) : ofSource(forSource), ofWork(forSource) {
        ofWork.fromPixels = ofWork.fromWork;
    }

    KernelSet ofSource;
    KernelSet ofWork;
};

/// Writes the subvolume's slices as dense rows. `context` has one channel, and the kernels
/// `kernels.ofSource`. What the arguments refer to must outlive the stages. `first`, if there is one,
/// writes the slices in the source's place.
StagePtr volumeStages(const StageContext& context, const VolumeKernels& kernels, const Subvolume& subvolume,
                      const VolumeSource& source, Output output = Output::Pixels,
                      const FirstStage& first = nullptr);

}  // namespace extb
