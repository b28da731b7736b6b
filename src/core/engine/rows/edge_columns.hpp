#pragma once

#include "core/engine/context.hpp"

namespace extb {

/// Neighbouring columns with their renormalising gains, as the kernels read them.
struct EdgeColumns {
    Span columns;
    std::vector<Byte> gains;

    /// `work` starts with these columns.
    void scale(const StageContext& context, Byte* work) const {
        context.kernels.scaleColumns(work, gains.data(), context.samples(columns));
    }
};

/// At most two parts of `columns`, which hold all whose gain is not 1, and are wide enough for any kernel.
std::vector<EdgeColumns> edgeColumnsOf(const StageContext& context, Span columns, const EdgeTable& gains);

}  // namespace extb
