#pragma once

#include <limits>
#include <numeric>

#include "core/base/axis_forms.hpp"
#include "core/base/border.hpp"

namespace extb {

/// Which blocks of a BlockMoments hold the same samples as an earlier one of their window, as those in the
/// border can. They need not be summed again, so a kernel far longer than the image costs little more.
class DistinctBlocks {
public:
    DistinctBlocks(const BlockMoments& form, const Axis& axis) : inWindow_(form.blocks()) {
        if (axis.period() > 0) {
            const Index period = axis.period() / std::gcd<Index>(axis.period(), form.size);
            if (period <= inWindow_) period_ = inWindow_ = period;
        } else {
            nearImage_ = {floorDivide(-form.firstOfBlock(1), form.size),
                          floorDivide(axis.length - 1 - form.firstOfBlock(0), form.size) + 2};
            inWindow_ = std::min(inWindow_, nearImage_.size());
        }
    }

    /// The most that one window has.
    Index inWindow() const { return inWindow_; }
    /// Whether the window has all of them in turn. If not, only neighbours can be the same.
    bool repeats() const { return period_ != kFar; }
    /// How many of `blocks` are summed, if they are taken in turn.
    Index among(Span blocks) const {
        return blocks.empty() ? 0 : std::min(nearest(blocks.end - 1) - nearest(blocks.begin) + 1, period_);
    }

private:
    static constexpr Index kFar = std::numeric_limits<Index>::max();

    Index nearest(Index block) const { return std::clamp(block, nearImage_.begin, nearImage_.end - 1); }

    Index inWindow_;
    Index period_ = kFar;  ///< in blocks
    /// From the last block before the image to the first one after it, where the border is flat.
    Span nearImage_{-kFar, kFar};
};

}  // namespace extb
