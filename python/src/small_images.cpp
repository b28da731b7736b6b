// On a small image, reading the arguments in Python would take longer than the blur. So the plainest calls
// are recognised here.
#include "array.hpp"
#include "bindings.hpp"
#include "core/run/filter.hpp"
#include "core/run/settings.hpp"
#include "machine.hpp"

namespace extb::python {
namespace {

using nanobind::handle;

/// Smaller arrays are done before another thread has woken.
constexpr Index kLeastThreadedSamples = Index{1} << 15;

bool readInt(handle value, int& result) {
    return PyLong_CheckExact(value.ptr()) && nanobind::try_cast(value, result);
}

bool readReal(handle value, double& result) {
    return (PyFloat_CheckExact(value.ptr()) || PyLong_CheckExact(value.ptr())) &&
           nanobind::try_cast(value, result);
}

/// The result, or None for a call that is not small and plain.
nanobind::object blurIfSmall(handle src, handle ksize, handle sigmaX, handle dst, handle sigmaY,
                             handle borderType, handle hint, handle tolerance, bool standsIn) {
    const auto source = viewIfDirect(src, Access::Read);
    if (!source || source->size.width * source->size.height * source->channels >= kLeastThreadedSamples) {
        return nanobind::none();
    }
    GaussianCall call;
    call.standsIn = standsIn;
    int ksizeX = 0;
    int ksizeY = 0;
    const bool isPlain = PyTuple_CheckExact(ksize.ptr()) && PyTuple_Size(ksize.ptr()) == 2 &&
                         readInt(PyTuple_GetItem(ksize.ptr(), 0), ksizeX) &&
                         readInt(PyTuple_GetItem(ksize.ptr(), 1), ksizeY) && readReal(sigmaX, call.sigmaX) &&
                         readReal(sigmaY, call.sigmaY) && readInt(borderType, call.borderType) &&
                         readInt(hint, call.hint) &&
                         (tolerance.is_none() || readReal(tolerance, call.tolerance));
    call.ksize = {ksizeX, ksizeY};
    const auto settings = isPlain ? Settings::ofCall(call, {source->size, source->depth}) : std::nullopt;
    if (!settings) return nanobind::none();

    nanobind::object result = dst.is_none() ? emptyLike(src) : nanobind::borrow(dst);
    const auto target = viewIfDirect(result, Access::Write);
    if (!target || !areAlike(*target, *source)) return nanobind::none();
    withoutGil(1, [&](const Machine& machine) { Filter(*settings).apply(machine, {*source}, *target); });
    return result;
}

}  // namespace

void bindSmallImages(nanobind::module_& module) {
    const auto any = nanobind::arg().none();
    module.def("blurIfSmall", &blurIfSmall, any, any, any, any, any, any, any, any, nanobind::arg());
    module.attr("LEAST_THREADED_SAMPLES") = kLeastThreadedSamples;
}

}  // namespace extb::python
