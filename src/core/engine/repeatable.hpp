#pragma once

#include <vector>

#include "core/engine/rows/row_buffer.hpp"

namespace extb {

/// Stages that run again and again, each time on other input. They must have no chain.
class Repeatable {
public:
    /// `build` makes them from the context that it is given, which has these kernels and channels.
    template <class Build>
    Repeatable(const StageContext& outer, const KernelSet& kernels, int channels, const Build& build)
        : context_{kernels, outer.scratch, outer.work, channels, &buffers_}, last_(build(context_)) {
        last_->allow(last_->region().rows.end);
    }

    const Region& region() const { return last_->region(); }

    /// The last stage, ready to write its first row.
    Stage& rewound() {
        for (RowBuffer* buffer : buffers_) buffer->rewind();
        return *last_;
    }

private:
    std::vector<RowBuffer*> buffers_;
    StageContext context_;
    StagePtr last_;
};

}  // namespace extb
