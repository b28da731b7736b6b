#include "ndimage/term_filter.hpp"

namespace extb::python {
namespace {

VolumeFilter filterOf(const Job& job, const Term& term, const std::vector<Index>& shape, Depths given,
                      double cval) {
    const double constant = Padding::isNeeded(term, cval) ? 0 : cval;
    std::vector<AxisFilter> filters(shape.size());
    for (const auto& [axis, filter] : term) {
        filters.at(axis) = filter;
        filters[axis].constant = constant;
    }
    // A small weight magnifies the error of a mean, so integers are blurred as exactly as floats.
    const Depth real = isEither(given, Depth::F64) ? Depth::F64 : Depth::F32;
    const Depths depths = job.takesMeans ? Depths{real, real} : given;
    const bool isDerivative = hasDerivative(term);
    Promise promise =
        promiseOf(depths, job.standsIn ? onlyIfLooser(job.tolerance, depths, isDerivative) : job.tolerance,
                  isDerivative);
    // scipy sums in doubles. Plain sums of floats are a few times as far off, which moves the near ties that
    // programs decide. A pivot mends that, but a mean can have none.
    if (promise.isFaithful && job.isLikeScipy) promise.mostPlainTaps = 0;
    if (!job.takesMeans) return {shape, filters, depths, promise};
    if (promise.isFaithful && isReal(given.output)) promise.narrowestWork = WorkType::Double;
    return {shape, filters, depths, forMeans(promise, given.output, filters, job.fills), true};
}

}  // namespace

TermFilter::TermFilter(const Job& job, const Term& term, const std::vector<Index>& shape, Depths depths,
                       double cval)
    : filter(filterOf(job, term, shape, depths, cval)) {
    if (Padding::isNeeded(term, cval)) padding.emplace(term, cval, shape);
}

}  // namespace extb::python
