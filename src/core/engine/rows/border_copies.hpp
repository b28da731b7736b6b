#pragma once

#include <vector>

#include "core/base/geometry.hpp"

namespace extb {

/// The copies of single pixels that give each row its border. Offsets are in bytes.
class BorderCopies {
public:
    /// Neighbouring pixels of the border, whose sources are `step` apart.
    struct Run {
        Index from;
        Index step;
        Index to;
        Index count;
    };

    explicit BorderCopies(Index pixelBytes) : pixelBytes_(pixelBytes) {}

    void add(Run run) {
        runs_.reserve(2);
        runs_.push_back(run);
    }

    /// The two may be the same rows.
    void apply(const Byte* const* from, Byte* const* to, Index rows) const;

private:
    template <class Size>
    void copyPixels(const Byte* const* from, Byte* const* to, Index rows, Size bytes) const;

    Index pixelBytes_;
    std::vector<Run> runs_;
};

}  // namespace extb
