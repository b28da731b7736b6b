#include "core/run/axis_order.hpp"

#include <algorithm>

#include "core/backends/backend.hpp"

namespace extb {
namespace {

/// Rows of fewer samples would leave most of a vector empty.
constexpr Index kLeastRowSamples = 32;

}  // namespace

AxisOrder orderAxes(const std::vector<Index>& shape, const std::vector<bool>& isFiltered) {
    std::vector<std::size_t> axes;
    for (std::size_t axis = 0; axis < shape.size(); ++axis) {
        if (isFiltered[axis] || shape[axis] > 1) axes.push_back(axis);
    }
    const auto lastFiltered = [&] {
        return std::find_if(axes.rbegin(), axes.rend(), [&](std::size_t axis) { return isFiltered[axis]; })
                   .base() -
               1;
    };
    const auto samplesFrom = [&](auto first) {
        Index samples = 1;
        for (; first != axes.end(); ++first) samples *= shape[*first];
        return samples;
    };

    // Short rows are worth the copying that it takes to put the longest axis last.
    const auto longest = std::max_element(axes.begin(), axes.end(),
                                          [&](std::size_t a, std::size_t b) { return shape[a] < shape[b]; });
    const Index row = samplesFrom(lastFiltered());
    const auto gains = [&](Index least) { return row < least && shape[*longest] >= least; };
    const bool savesRows = row < kLeastVectorSamples && shape[*longest] >= 3 * row;
    if (gains(kLeastRowSamples) || gains(kLeastVectorSamples) || savesRows) {
        std::rotate(longest, longest + 1, axes.end());
    }

    AxisOrder order{{axes.begin(), axes.end()},
                    static_cast<std::size_t>(lastFiltered() - axes.begin()),
                    samplesFrom(lastFiltered() + 1) < kLeastRowSamples,
                    samplesFrom(lastFiltered()) >= kLeastVectorSamples};
    if (order.lastIsHorizontal && order.lastFiltered == 0) {
        order.axes.insert(order.axes.begin(), std::nullopt);  // the one row of an image
        order.lastFiltered = 1;
    }
    return order;
}

}  // namespace extb
