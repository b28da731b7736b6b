#include "core/run/volume_filter.hpp"

#include <cmath>
#include <forward_list>
#include <limits>
#include <utility>

#include "core/plan/forms/rules.hpp"
#include "core/run/arguments.hpp"
#include "core/run/plan_store.hpp"

namespace extb {
namespace {

void checkTaps(const AxisFilter& filter) {
    const std::vector<double>& taps = filter.taps;
    if (taps.empty()) return;
    const bool areWeights =
        std::all_of(taps.begin(), taps.end(), [](double tap) { return 0 <= tap && tap < 1e6; });
    if (!areWeights || static_cast<Index>(taps.size()) != 2 * filter.radius + 1 ||
        !std::equal(taps.begin(), taps.end(), taps.rbegin())) {
        refuse("a kernel", "no blur", "symmetric taps from 0 to a million, out to the radius");
    }
}

void check(const std::vector<AxisFilter>& filters) {
    const AxisFilter* derivative = nullptr;
    const AxisFilter* constant = nullptr;
    Index count = 0;
    for (const AxisFilter& filter : filters) {
        checkAtLeast("sigma", filter.sigma, 0);
        checkOptionalSigma("sigma", filter.sigma);
        if (filter.sigma == 0) continue;
        checkWithin("radius", filter.radius, kMaxKernelSize / 2);
        checkWithin("order", filter.order, kMaxOrder);
        checkDerivativeBorder(filter.order, filter.border);
        checkTaps(filter);
        ++count;
        if (filter.order > 0) derivative = &filter;
        if (filter.border == Border::Constant && filter.constant != 0) constant = &filter;
    }
    if (derivative != nullptr && constant != nullptr && count > 1) {
        refuse("the border's constant", describe(constant->constant),
               "0, for a derivative along several axes");
    }
}

/// One tap that copies, for an axis that is left alone.
AxisRequest requestOf(const AxisFilter& filter) {
    if (filter.sigma == 0) return {GaussianShape{}, Border::Replicate};
    const Border border =
        filter.isAdjoint && filter.border == Border::Replicate ? Border::Constant : filter.border;
    const double constant = filter.border == Border::Constant ? filter.constant : 0;
    if (!filter.taps.empty()) return {TapsShape{filter.taps, filter.radius}, border, constant};
    return {GaussianShape{static_cast<int>(2 * filter.radius + 1), filter.sigma, filter.order}, border,
            constant, filter.isAdjoint && filter.order % 2 != 0};
}

/// Other adjoints only reverse the kernel.
bool needsAdjointBorder(const AxisFilter& filter, Index length) {
    return filter.isAdjoint && filter.sigma > 0 && length > 1 &&
           (filter.border == Border::Reflect101 ||
            (filter.border == Border::Reflect && filter.order % 2 != 0));
}

}  // namespace

Promise forMeans(Promise promise, Depth depth, const std::vector<AxisFilter>& filters, bool fill) {
    promise.narrowestWork = std::max(promise.narrowestWork, WorkType::Float);
    // A pivot could cancel all that a few valid samples add, and so could the negative weights of a rough
    // fit.
    promise.mostPlainTaps = std::numeric_limits<Index>::max();
    if (!fill) {
        if (!promise.isFaithful) promise.widestBlock = 0;
        return promise;
    }
    // Deep in a hole a mean rests on the window's corner alone, whose weight must not underflow, also times
    // values that are small themselves.
    constexpr double kLightestFloatCorner = 1e-20;
    const FloatModeScope floatMode;
    double corner = 1;
    for (const AxisFilter& filter : filters) {
        if (!(filter.sigma > 0)) continue;
        const double cut = static_cast<double>(filter.radius) / filter.sigma;
        corner *= std::exp(-0.5 * cut * cut) / std::max(2.5 * filter.sigma, 1.0);
    }
    promise.isFaithful = true;
    if (corner < kLightestFloatCorner) promise.narrowestWork = WorkType::Double;
    // And it rounds as the heaviest tap of its block does, which in floats could show.
    const bool isInFloats = depth != Depth::F64 && promise.narrowestWork != WorkType::Double;
    if (isInFloats && depth != Depth::U8) promise.widestBlock = 0.7;
    // Weights that are each off by a share move their mean by half of it, as a share of the range.
    if (sampleBytes(depth) == 2) promise.shareOfTap = 1.0 / 65535;
    return promise;
}

VolumeFilter::VolumeFilter(const std::vector<Index>& shape, const std::vector<AxisFilter>& filters,
                           Depths depths, const Promise& promise, bool isForMeans)
    : shape_(shape) {
    check(filters);
    std::vector<bool> isFiltered(filters.size());
    std::transform(filters.begin(), filters.end(), isFiltered.begin(),
                   [](const AxisFilter& f) { return f.sigma > 0; });
    if (std::count(isFiltered.begin(), isFiltered.end(), true) == 0) isFiltered.back() = true;  // to convert
    order_ = orderAxes(shape, isFiltered);

    // The planner takes the axes from the inside out, and always has a horizontal one.
    std::vector<AxisRequest> requests;
    std::vector<Index> lengths;
    requests.reserve(order_.axes.size() + 1);
    lengths.reserve(requests.capacity());
    Index unfiltered = 1;
    for (std::size_t i = order_.lastFiltered + 1; i < order_.axes.size(); ++i) {
        unfiltered *= shape[*order_.axes[i]];
    }
    if (!order_.lastIsHorizontal) {
        requests.push_back(requestOf({}));
        lengths.push_back(std::exchange(unfiltered, 1));
    }
    for (std::size_t i = order_.lastFiltered + 1; i-- > 0;) {
        const std::optional<std::size_t> axis = order_.axes[i];
        requests.push_back(requestOf(axis ? filters[*axis] : AxisFilter{}));
        lengths.push_back(axis ? shape[*axis] : 1);
    }
    Request request{requests[0], requests[1], depths, promise, {requests.begin() + 2, requests.end()},
                    isForMeans};
    if (!request.outer.empty() && !order_.rowsFillByteVectors) {
        // Fixed work would have no vectors then, and floats do.
        request.promise.narrowestWork = std::max(promise.narrowestWork, WorkType::Float);
    }
    recipe_ = recipeFor(request, {lengths[0], lengths[1], {lengths.begin() + 2, lengths.end()}, unfiltered});

    recipes_.resize(order_.axes.size());
    for (std::size_t i = 0; i <= order_.lastFiltered; ++i) {
        const std::optional<std::size_t> axis = order_.axes[i];
        const std::size_t fromInside = order_.lastFiltered - i + (order_.lastIsHorizontal ? 0 : 1);
        if (!axis || !isFiltered[*axis]) continue;
        recipes_[i] = &along(*recipe_, fromInside);
        if (!needsAdjointBorder(filters[*axis], shape[*axis])) continue;
        adjoints_.resize(recipes_.size());
        adjoints_[i].emplace(*recipes_[i], filters[*axis].order % 2 != 0, fromInside == 0,
                             periodOf(*recipes_[i]));
    }
}

const AxisRecipe* VolumeFilter::recipeOf(std::size_t axis) const {
    const auto place = static_cast<std::size_t>(std::find(order_.axes.begin(), order_.axes.end(), axis) -
                                                order_.axes.begin());
    return place < recipes_.size() ? recipes_[place] : nullptr;
}

Index VolumeFilter::reach(std::size_t axis) const {
    return recipeOf(axis) != nullptr ? reachOf(*recipeOf(axis)) : 0;
}

bool VolumeFilter::wraps(std::size_t axis) const {
    return recipeOf(axis) != nullptr && recipeOf(axis)->axis.border == Border::Wrap;
}

Index VolumeFilter::leastSubvolume(std::size_t axis) const {
    // Rows too short for a back end's vectors get a narrower one, whose floats may round in another way.
    const auto row =
        order_.axes.begin() + static_cast<Index>(order_.lastFiltered) + (order_.lastIsHorizontal ? 0 : 1);
    return std::find(row, order_.axes.end(), axis) != order_.axes.end()
               ? std::min<Index>(shape_[axis], kMaxVectorBytes)
               : 1;
}

ArrayView VolumeFilter::ordered(const ArrayView& view) const {
    ArrayView result{view.data, view.depth, {}};
    result.axes.reserve(order_.axes.size());
    result.corner.reserve(order_.axes.size());
    for (const std::optional<std::size_t> axis : order_.axes) {
        result.axes.push_back(axis ? view.axes[*axis] : StridedAxis{1, 0});
        result.corner.push_back(axis ? view.corner[*axis] : 0);
    }
    return result;
}

void VolumeFilter::apply(const Machine& machine, const ArrayView& source, const ArrayView& target,
                         std::optional<Holes> holes) const {
    for (std::size_t axis = 0; axis < shape_.size(); ++axis) {
        const Span span = target.span(axis);
        if (span.empty() || span.begin < 0 || span.end > shape_[axis]) {
            refuse("the subvolume", "outside the array", "a part of it");
        }
    }
    ArrayView from = ordered(source);
    ArrayView to = ordered(target);
    std::vector<ArrayView*> masks;
    if (holes) {
        for (std::optional<ArrayView>* mask : {&holes->valid, &holes->copied}) {
            if (*mask) masks.push_back(&mask->emplace(ordered(**mask)));
        }
    }
    std::forward_list<AxisRecipe> unwrapped;
    Subvolume subvolume{
        {}, order_.lastIsHorizontal ? std::optional(order_.lastFiltered) : std::nullopt, recipe_->passes};
    subvolume.axes.reserve(recipes_.size());
    for (std::size_t i = 0; i < recipes_.size(); ++i) {
        const AxisRecipe* recipe = recipes_[i];
        if (recipe != nullptr && recipe->axis.border == Border::Wrap &&
            !recipe->axis.inside().covers(from.span(i))) {
            // The source holds the border. Moved by a multiple of the period, that becomes a part of a longer
            // array.
            const Index shift = roundUp(reachOf(*recipe) + 1, periodOf(*recipe));
            unwrapped.emplace_front(*recipe).axis.length += 2 * shift;
            recipe = &unwrapped.front();
            from.corner[i] += shift;
            to.corner[i] += shift;
            for (ArrayView* mask : masks) mask->corner[i] += shift;
        }
        subvolume.axes.push_back(
            {recipe, to.span(i), !adjoints_.empty() && adjoints_[i] ? &*adjoints_[i] : nullptr});
        const Span read = subvolume.axes.back().read();
        if (read.begin < from.span(i).begin || read.end > from.span(i).end) {
            refuse("the source", "too small", "all the samples within the subvolume's reach");
        }
        from.crop(i, read);
    }
    blurVolume(machine, {{source.depth, target.depth}, recipe_->formats.work}, subvolume, from, to,
               std::move(holes));
}

}  // namespace extb
