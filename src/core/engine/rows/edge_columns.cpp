#include "core/engine/rows/edge_columns.hpp"

#include <cmath>
#include <cstring>

namespace extb {
namespace {

EdgeColumns withGains(const StageContext& context, Span columns, const EdgeTable& gains) {
    EdgeColumns edge{columns, std::vector<Byte>(static_cast<std::size_t>(context.workBytes(columns.size())))};
    Byte* to = edge.gains.data();
    const auto put = [&](auto value) {
        for (int c = 0; c < context.channels; ++c, to += sizeof value) std::memcpy(to, &value, sizeof value);
    };
    for (Index x = columns.begin; x < columns.end; ++x) {
        const double gain = gains.gainAt(x);
        if (context.work == WorkType::Fixed) {
            EXTB_ASSERT(gain <= kMaxFixedColumnGain);
            put(static_cast<std::int16_t>(std::lrint((gain - 1) / 2 * kFixedWeightOne)));
        } else {
            context.work == WorkType::Float ? put(static_cast<float>(gain)) : put(gain);
        }
    }
    return edge;
}

}  // namespace

std::vector<EdgeColumns> edgeColumnsOf(const StageContext& context, Span columns, const EdgeTable& gains) {
    const Index least = roundUp(2 * context.cellRows(), context.channels) / context.channels;
    const Span left{columns.begin, std::max(gains.middle.begin, columns.begin + least)};
    const Span right{std::min(gains.middle.end, columns.end - least), columns.end};
    if (left.end >= right.begin) return {withGains(context, columns, gains)};
    std::vector<EdgeColumns> edges;
    if (columns.begin < gains.middle.begin) edges.push_back(withGains(context, left, gains));
    if (columns.end > gains.middle.end) edges.push_back(withGains(context, right, gains));
    return edges;
}

}  // namespace extb
