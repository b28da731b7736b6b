// On a small image, reading the arguments in Python would take longer than the blur. So the plainest calls
// are recognised here.
#include "array.hpp"
#include "bindings.hpp"
#include "core/run/functions.hpp"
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

bool readPair(handle value, Index& first, Index& second) {
    int numbers[2] = {};
    const bool isPair = PyTuple_CheckExact(value.ptr()) && PyTuple_Size(value.ptr()) == 2 &&
                        readInt(PyTuple_GetItem(value.ptr(), 0), numbers[0]) &&
                        readInt(PyTuple_GetItem(value.ptr(), 1), numbers[1]);
    first = numbers[0];
    second = numbers[1];
    return isPair;
}

/// A vector of floats or doubles.
bool readTaps(handle value, std::vector<double>& taps) {
    const std::optional<Depth> depth = usableDepth(value, Access::Read);
    if (!depth || !isReal(*depth) || !isInCOrder(value)) return false;
    const ArrayView view = arrayOf(value, *depth);
    const Index count = countOf(view.axes);
    if (view.axes.size() > 2 || count > kMaxKernelSize ||
        std::max(view.axes.front().count, view.axes.back().count) != count) {
        return false;
    }
    withSampleType(*depth, [&](auto zero) {
        const auto* first = reinterpret_cast<const decltype(zero)*>(view.data);
        taps.assign(first, first + count);
    });
    return true;
}

std::optional<ImageView> viewIfSmall(handle src) {
    const auto source = viewIfDirect(src, Access::Read);
    return source && source->size.width * source->size.height * source->channels < kLeastThreadedSamples
               ? source
               : std::nullopt;
}

// These return the result, or None for a call that is not small and plain.

nanobind::object blurIfSmall(handle src, handle ksize, handle sigmaX, handle dst, handle sigmaY,
                             handle borderType, handle hint, handle tolerance, bool standsIn) {
    const auto source = viewIfSmall(src);
    if (!source) return nanobind::none();
    GaussianCall call;
    call.standsIn = standsIn;
    const bool isPlain = readPair(ksize, call.ksize.width, call.ksize.height) &&
                         readReal(sigmaX, call.sigmaX) && readReal(sigmaY, call.sigmaY) &&
                         readInt(borderType, call.borderType) && readInt(hint, call.hint) &&
                         (tolerance.is_none() || readReal(tolerance, call.tolerance));
    const auto settings = isPlain ? Settings::ofCall(call, {source->size, source->depth}) : std::nullopt;
    if (!settings) return nanobind::none();

    nanobind::object result = dst.is_none() ? emptyLike(src) : nanobind::borrow(dst);
    const auto target = viewIfDirect(result, Access::Write);
    if (!target || !areAlike(*target, *source)) return nanobind::none();
    withoutGil(1, [&](const Machine& machine) { Filter(*settings).apply(machine, {*source}, *target); });
    return result;
}

nanobind::object filterIfSmall(handle src, handle ddepth, handle kernelX, handle kernelY, handle dst,
                               handle anchor, handle delta, handle borderType, handle tolerance,
                               bool standsIn) {
    const auto source = viewIfSmall(src);
    if (!source) return nanobind::none();
    SeparableCall call;
    call.standsIn = standsIn;
    int depth = 0;
    const bool isPlain = readInt(ddepth, depth) && (depth < 0 || isDepth(depth)) &&
                         readTaps(kernelX, call.kernelX) && readTaps(kernelY, call.kernelY) &&
                         readPair(anchor, call.anchorX, call.anchorY) && readReal(delta, call.delta) &&
                         readInt(borderType, call.borderType) &&
                         (tolerance.is_none() || readReal(tolerance, call.tolerance));
    if (!isPlain) return nanobind::none();
    ImageView wanted = *source;
    if (depth >= 0) wanted.depth = depthNumbered(depth);
    const SeparableFilter filter(std::move(call), {source->depth, wanted.depth});

    nanobind::object result =
        dst.is_none() ? emptyLike(src, numberTypeOf(wanted.depth, false)) : nanobind::borrow(dst);
    const auto target = viewIfDirect(result, Access::Write);
    if (!target || !areAlike(*target, wanted)) return nanobind::none();
    withoutGil(1, [&](const Machine& machine) { filter.apply(machine, {*source}, *target); });
    return result;
}

}  // namespace

void bindSmallImages(nanobind::module_& module) {
    const auto any = nanobind::arg().none();
    module.def("blurIfSmall", &blurIfSmall, any, any, any, any, any, any, any, any, nanobind::arg());
    module.def("filterIfSmall", &filterIfSmall, any, any, any, any, any, any, any, any, any, nanobind::arg());
    module.attr("LEAST_THREADED_SAMPLES") = kLeastThreadedSamples;
}

}  // namespace extb::python
