#pragma once

#include "core/backends/backend.hpp"
#include "core/backends/float_mode.hpp"
#include "core/base/depths.hpp"
#include "core/engine/context.hpp"

namespace extb {

/// How many times a row's samples count towards a back end's least row. That is a vector of bytes, and in
/// real work the stages step by a quarter of it. A strip of block moments in floats is half.
inline Index fitOf(WorkType work, bool hasMoments) {
    if (work == WorkType::Float && hasMoments) return 2;
    return work == WorkType::Float || work == WorkType::Double ? 4 : 1;
}

/// For imageStages. A single pass takes longer steps, and so do chains.
inline Index fitOf(const Recipe& recipe) {
    if (recipe.isSinglePass() || recipe.hasChain()) return 1;
    return fitOf(recipe.formats.work, recipe.y.moments() != nullptr);
}

/// Owns what a call's or a stream's stages refer to: their kernels and their memory.
class Workspace {
public:
    /// `width` is that of the narrowest rows, in pixels.
    Workspace(const Backend& backend, Formats formats, int channels, Index width)
        : kernels_(backendFor(backend, width * channels).kernels(formats)),
          context_{kernels_, scratch_, formats.work, channels} {
        EXTB_ASSERT(formats.work == WorkType::Double || !isEither(formats.depths, Depth::F64));
        EXTB_ASSERT(formats.work == WorkType::Double || formats.work == WorkType::Float ||
                    areBoth(formats.depths, Depth::U8));
        if (formats.readsWork) kernels_.fromPixels = kernels_.fromWork;
    }

    const StageContext& context() const { return context_; }

    /// Calls `buildStages`, then allocates all the memory that has been reserved. Nothing can fail after
    /// this.
    template <class Build>
    void build(const Build& buildStages) {
        const FloatModeScope floatMode;  // stages round their weights
        buildStages();
        scratch_.allocate();
    }

private:
    KernelSet kernels_;
    Scratch scratch_;
    StageContext context_;
};

}  // namespace extb
