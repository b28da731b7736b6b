// The gains of BORDER_RENORMALIZE, worked out from the stages' own weights.
#pragma once

#include <numeric>

#include "core/plan/forms/rules.hpp"

namespace extb {

/// How much of a kernel lies in the image.
class WeightInside {
public:
    WeightInside(const Fir& kernel, Index length)
        : first_(kernel.first), length_(length), before_(kernel.taps.size() + 1) {
        std::partial_sum(kernel.taps.begin(), kernel.taps.end(), before_.begin() + 1);
    }

    double at(Index position) const { return before(length_ - position) - before(-position); }

private:
    double before(Index offset) const {
        return before_[std::clamp<Index>(offset - first_, 0, static_cast<Index>(before_.size()) - 1)];
    }

    Index first_;
    Index length_;
    std::vector<double> before_;
};

inline EdgeTable emptyTable(Span all, Span middle, int width) {
    if (middle.empty()) middle = {all.end, all.end};
    return {all, middle, width,
            std::vector<double>(static_cast<std::size_t>((all.size() - middle.size()) * width))};
}

/// Calls `use` with each position that has an entry and is `phase` more than a multiple of `period`.
template <class Use>
void forEachEntry(const EdgeTable& table, const Use& use, Index phase = 0, Index period = 1) {
    for (const Span edge :
         {Span{table.all.begin, table.middle.begin}, Span{table.middle.end, table.all.end}}) {
        for (Index i = edge.begin + floorModulo(phase - edge.begin, period); i < edge.end; i += period) {
            use(i);
        }
    }
}

/// One over the weight that lies inside an image of `length`, for each output near its ends.
template <class Form>
EdgeTable gainsOfOutputs(const Form& form, Index length) {
    const Rules<Form>& rules = rulesOf(form);
    EdgeTable gains = emptyTable({0, length}, {rules.reach(form), length - rules.reach(form)}, 1);
    rules.forEachPhase(form, [&](Index position, const Fir& kernel) {
        const WeightInside weight(kernel, length);
        const auto setGain = [&](Index i) { gains.values[gains.rowOf(i)] = 1 / weight.at(i); };
        forEachEntry(gains, setGain, position, rules.period(form));
    });
    return gains;
}

}  // namespace extb
