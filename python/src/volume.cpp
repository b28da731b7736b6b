#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "array.hpp"
#include "bindings.hpp"
#include "core/run/arguments.hpp"
#include "core/run/volume_filter.hpp"
#include "machine.hpp"

namespace extb::python {
namespace {

using nanobind::handle;
using Positions = std::vector<Index>;
/// Sigma, radius, order and border.
using AxisArguments = std::tuple<double, Index, int, int>;

std::vector<AxisFilter> filtersOf(const Positions& shape, const std::vector<AxisArguments>& axes,
                                  double constant) {
    if (shape.empty() || shape.size() != axes.size() || *std::min_element(shape.begin(), shape.end()) < 1) {
        refuse("the shape", "empty, or not that of the filters", "a length for each");
    }
    std::vector<AxisFilter> filters;
    filters.reserve(axes.size());
    for (const auto& [sigma, radius, order, borderType] : axes) {
        filters.push_back({sigma, radius, order, checkedBorder(borderType), constant});
    }
    return filters;
}

class TypedVolumeFilter {
public:
    TypedVolumeFilter(const Positions& shape, const std::vector<AxisArguments>& axes, double constant,
                      int input, int output, double tolerance, bool standsIn)
        : dimensions_(shape.size()),
          depths_{depthNumbered(input), depthNumbered(output)},
          filter_(shape, filtersOf(shape, axes, constant), depths_,
                  standsIn ? standingIn({}, tolerance) : checkedTolerance(tolerance)) {}

    Index reach(std::size_t axis) const { return filter_.reach(axis); }
    Index leastSubvolume(std::size_t axis) const {
        return filter_.leastSubvolume(std::min(axis, dimensions_ - 1));
    }

    void apply(handle src, const Positions& srcCorner, handle dst, const Positions& dstCorner,
               int threads) const {
        const ArrayView source = placed(arrayOf(src, Access::Read), depths_.input, srcCorner);
        const ArrayView target = placed(arrayOf(dst, Access::Write), depths_.output, dstCorner);
        withoutGil(threads, [&](const Machine& machine) { filter_.apply(machine, source, target); });
    }

private:
    ArrayView placed(ArrayView view, Depth depth, const Positions& corner) const {
        if (view.depth != depth || view.axes.size() != dimensions_ || corner.size() != dimensions_) {
            refuse("an array", "of another type or number of dimensions", "that of the filter");
        }
        view.corner = corner;
        return view;
    }

    std::size_t dimensions_;
    Depths depths_;
    VolumeFilter filter_;
};

}  // namespace

void bindVolumeFilter(nanobind::module_& module) {
    nanobind::class_<TypedVolumeFilter>(module, "VolumeFilter")
        .def(nanobind::init<const Positions&, const std::vector<AxisArguments>&, double, int, int, double,
                            bool>())
        .def("reach", &TypedVolumeFilter::reach)
        .def("leastSubvolume", &TypedVolumeFilter::leastSubvolume)
        .def("apply", &TypedVolumeFilter::apply);
}

}  // namespace extb::python
