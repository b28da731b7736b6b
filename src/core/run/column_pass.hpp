// Down an image, block moments keep a hundred rows or more, and in a volume as many slices. Where the target
// can hold work, they need only keep a narrow panel's: they write to the target, and the other axes follow
// there.
#pragma once

#include "core/engine/rows/row_buffer.hpp"
#include "core/run/tile_jobs.hpp"

namespace extb {

/// The first of those two passes. It gives the work rows that the vertical stages give in any pipeline.
/// Source and target must lie apart and have rows without gaps, and the other axes must read no more than the
/// target has.
class ColumnPass {
public:
    /// What is left to do along that axis.
    static AxisRecipe copyOf(const AxisRecipe& y) { return {{y.axis.length, Border::Replicate}, Fir{{1.0}}}; }

    /// `region`'s columns count samples from the planes' corners. `shortestRow` is the later pass's, so that
    /// both have the same back end. Nothing can fail after this.
    ColumnPass(const Machine& machine, Formats formats, const AxisRecipe& y, const Plane& source,
               const Plane& target, Region region, Index shortestRow);

    void run();

private:
    struct Panel {
        MovingImage image;
        std::optional<Repeatable> stages{};
    };

    Plane source_;
    Plane target_;
    Recipe recipe_;
    TileJobs jobs_;
    std::vector<std::unique_ptr<Panel>> panels_;  ///< one for each tile, which it moves across
};

}  // namespace extb
