#pragma once

#include <vector>

#include "core/base/geometry.hpp"

namespace extb {

/// The copies of single pixels that give each row its border. Offsets are in bytes.
class BorderCopies {
public:
    explicit BorderCopies(Index pixelBytes) : pixelBytes_(pixelBytes) {}

    void add(Index from, Index to) {
        if (!runs_.empty() && runs_.back().to + runs_.back().count * pixelBytes_ == to) {
            Run& run = runs_.back();
            if (run.count == 1) run.step = from - run.from;
            if (run.from + run.count * run.step == from) {
                ++run.count;
                return;
            }
        }
        runs_.reserve(2);
        runs_.push_back({from, 0, to, 1});
    }

    /// The two may be the same rows.
    void apply(const Byte* const* from, Byte* const* to, Index rows) const;

private:
    /// Neighbouring pixels of the border, whose sources are `step` apart.
    struct Run {
        Index from;
        Index step;
        Index to;
        Index count;
    };

    template <class Size>
    void copyPixels(const Byte* const* from, Byte* const* to, Index rows, Size bytes) const;

    Index pixelBytes_;
    std::vector<Run> runs_;
};

}  // namespace extb
