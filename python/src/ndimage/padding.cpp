#include "ndimage/padding.hpp"

#include <numeric>

namespace extb::python {

bool Padding::isNeeded(const Term& term, double cval) {
    const auto any = [&](const auto& holds) { return std::any_of(term.begin(), term.end(), holds); };
    return cval != 0 && term.size() > 1 && any([](const TermPart& part) { return part.filter.order != 0; }) &&
           any([](const TermPart& part) { return part.filter.border == Border::Constant; });
}

Padding::Padding(const Term& term, double cval, const std::vector<Index>& shape) : cval_(cval) {
    const FloatModeScope floatMode;
    for (const auto& [axis, filter] : term) {
        const Fir kernel =
            gaussianKernel({static_cast<int>(2 * filter.radius + 1), filter.sigma, filter.order});
        const Index radius = -kernel.first;
        std::vector<double> tails(radius + 1);
        std::partial_sum(kernel.taps.begin(), kernel.taps.begin() + radius, tails.begin() + 1);
        const double sum = kernel.isOdd ? 0 : 2 * tails.back() + kernel.taps[radius];
        if (filter.border != Border::Constant) tails = {0};
        lines_.push_back({axis, shape[axis], sum, kernel.isOdd, std::move(tails)});
    }
}

Padding::Response Padding::Line::at(Index position, double cval) const {
    const Index before = std::max<Index>(reach() - position, 0);
    const Index after = std::max<Index>(reach() - (length - 1 - position), 0);
    if (before + after == 0) return {sum, 0};  // also if `cval` is NaN
    const double outside = tails[before] + (isOdd ? -tails[after] : tails[after]);
    return {sum - outside, outside * cval};
}

double Padding::at(const std::vector<Index>& position) const {
    double value = 0;
    for (const Line& line : lines_) {
        const Response response = line.at(position[line.axis], cval_);
        value = response.gain * value + response.offset;
    }
    return value;
}

template <class Real>
void Padding::addFrom(std::size_t axis, const ArrayView& target, Byte* first,
                      std::vector<Index>& position) const {
    const Span span = target.span(axis);
    const Index stride = target.axes[axis].stride;
    if (axis + 1 < position.size()) {
        for (position[axis] = span.begin; position[axis] < span.end; ++position[axis], first += stride) {
            addFrom<Real>(axis + 1, target, first, position);
        }
        return;
    }
    Span middle = span;  // where all get the same
    for (const Line& line : lines_) {
        if (line.axis == axis) middle = {line.reach(), line.length - line.reach()};
    }
    for (Index i = span.begin; i < span.end;) {
        position[axis] = i;
        const double value = at(position);
        const Index end = middle.contains(i) ? std::min(middle.end, span.end) : i + 1;
        for (i = value == 0 ? end : i; i < end; ++i) {
            Real& sample = *reinterpret_cast<Real*>(first + (i - span.begin) * stride);
            sample = static_cast<Real>(sample + value);
        }
    }
}

void Padding::addTo(const ArrayView& target) const {
    const FloatModeScope floatMode;
    std::vector<Index> position(target.axes.size());
    target.depth == Depth::F32 ? addFrom<float>(0, target, target.data, position)
                               : addFrom<double>(0, target, target.data, position);
}

}  // namespace extb::python
