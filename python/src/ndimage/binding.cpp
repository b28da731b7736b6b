#include <nanobind/stl/complex.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings.hpp"
#include "core/run/plan_store.hpp"
#include "ndimage/compute.hpp"

namespace extb::python {
namespace {

using nanobind::handle;
using Positions = std::vector<Index>;

/// Which of the package's functions a job is for.
enum class Function { Filter, Filter1d, Derivatives, Masked, Filled };

Job jobOf(Function function, std::size_t dimensions, bool isComplex, handle sigma, handle order, handle mode,
          handle cval, handle truncate, handle radius, handle axes, handle tolerance, bool standsIn) {
    const FilterArguments arguments{sigma, order, mode, truncate, radius, axes};
    if (standsIn) refuseIterators(arguments);
    Job job;
    if (function == Function::Derivatives) {
        job.terms = derivativeTerms(dimensions, arguments);
        job.isLength = nanobind::cast<int>(order) == 1 && !job.terms.empty();
        if (job.terms.empty()) job.terms.emplace_back();
    } else {
        job.terms.push_back((function == Function::Filter1d ? lineTerm : filterTerm)(dimensions, arguments));
    }
    job.fills = function == Function::Filled;
    job.takesMeans = job.fills || function == Function::Masked;
    job.cval = cvalOf(cval, isComplex);
    job.tolerance = toleranceOf(tolerance);
    job.standsIn = standsIn;
    return job;
}

// Dask sends a job to its workers, and names its tasks after it.
using PartState = std::tuple<std::size_t, double, Index, int, int>;
using JobState =
    std::tuple<std::vector<std::vector<PartState>>, bool, bool, bool, std::complex<double>, double, bool>;

JobState stateOf(const Job& job) {
    std::vector<std::vector<PartState>> terms;
    for (const Term& term : job.terms) {
        terms.emplace_back();
        for (const auto& [axis, filter] : term) {
            terms.back().emplace_back(axis, filter.sigma, filter.radius, filter.order,
                                      static_cast<int>(filter.border));
        }
    }
    return {terms, job.isLength, job.takesMeans, job.fills, job.cval, job.tolerance, job.standsIn};
}

void restore(Job& job, const JobState& state) {
    const auto& [terms, isLength, takesMeans, fills, cval, tolerance, standsIn] = state;
    new (&job) Job{{}, isLength, takesMeans, fills, cval, tolerance, standsIn};
    for (const std::vector<PartState>& term : terms) {
        job.terms.emplace_back();
        for (const auto& [axis, sigma, radius, order, border] : term) {
            job.terms.back().push_back({axis, {sigma, radius, order, static_cast<Border>(border)}});
        }
    }
}

void applyToWhole(const Job& job, handle input, handle output, int threads) {
    const nanobind::object none = nanobind::none();
    compute(job, {input, output, none, none}, std::nullopt, threads);
}

void applyInFull(const Job& job, handle input, handle output, int threads, handle valid, handle copied,
                 const std::optional<std::tuple<Positions, Positions, Positions>>& place) {
    std::optional<Placement> placement;
    if (place) placement = {std::get<0>(*place), std::get<1>(*place), std::get<2>(*place)};
    compute(job, {input, output, valid, copied}, placement, threads);
}

/// For each axis that is filtered.
std::map<std::size_t, Index> radiiOf(const Job& job) {
    std::map<std::size_t, Index> radii;
    for (const auto& [axis, filter] : job.terms.front()) radii[axis] = filter.radius;
    return radii;
}

/// `taps` has those of each axis in turn, or none. Such a job is never pickled.
Job forTensors(Job job, const std::vector<double>& taps, bool isAdjoint) {
    job.isLikeScipy = !job.standsIn;
    auto next = taps.begin();
    for (auto& [axis, filter] : job.terms.front()) {
        const Index count = std::clamp<Index>(2 * filter.radius + 1, 0, taps.end() - next);
        filter.taps.assign(next, next + count);
        filter.isAdjoint = isAdjoint;
        next += count;
    }
    return job;
}

auto needsOfBlocks(const Job& job, const Positions& shape, handle input, handle output) {
    std::vector<std::tuple<Index, Index, bool>> needs;
    for (const BlockNeeds need : blockNeedsOf(job, shape, numberTypeOf(input), numberTypeOf(output))) {
        needs.emplace_back(need.halo, need.leastLength, need.wraps);
    }
    return needs;
}

}  // namespace

void bindNdimage(nanobind::module_& module) {
    const auto some = nanobind::arg();
    const auto any = nanobind::arg().none();
    nanobind::enum_<Function>(module, "Function")
        .value("FILTER", Function::Filter)
        .value("FILTER_1D", Function::Filter1d)
        .value("DERIVATIVES", Function::Derivatives)
        .value("MASKED", Function::Masked)
        .value("FILLED", Function::Filled);
    nanobind::class_<Job>(module, "Job")
        .def("__getstate__", &stateOf)
        .def("__setstate__", &restore)
        .def("apply", &applyToWhole)
        .def("applyWith", &applyInFull, some, some, some, any, any, any)
        .def("radii", &radiiOf)
        .def("forTensors", &forTensors)
        .def("blockNeeds", &needsOfBlocks);
    module.def("job", &jobOf, some, some, some, any, any, any, any, any, any, any, any, some);
    module.def("planCounts", [] { return std::pair(planCounts().made, planCounts().kept); });
}

}  // namespace extb::python
