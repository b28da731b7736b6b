// On a small image, reading the arguments in Python and planning would take longer than the blur. So the
// plainest calls are recognised here, and the plan of each thread's latest one is kept.
#include <tuple>

#include "array.hpp"
#include "bindings.hpp"
#include "core/run/blur_image.hpp"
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

struct Call {
    Extent size;
    Depth depth = Depth::U8;
    int channels = 0;
    GaussianCall blur{};

    auto tied() const {
        return std::tie(size, depth, channels, blur.ksize, blur.sigmaX, blur.sigmaY, blur.borderType,
                        blur.hint, blur.tolerance, blur.standsIn);
    }
};

/// Null for a call that is a copy.
std::shared_ptr<const Recipe> recipeFor(const Call& call) {
    thread_local Call latestCall;
    thread_local std::shared_ptr<const Recipe> latestRecipe;
    if (call.tied() != latestCall.tied()) {
        const auto settings = Settings::ofCall(call.blur, {call.size, call.depth});
        latestRecipe = settings
                           ? Filter(*settings).recipeFor({call.depth, call.depth}, call.size, call.channels)
                           : nullptr;
        latestCall = call;
    }
    return latestRecipe;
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
    const auto recipe = isPlain ? recipeFor({source->size, source->depth, source->channels, call}) : nullptr;
    if (!recipe) return nanobind::none();

    nanobind::object result = dst.is_none() ? emptyLike(src) : nanobind::borrow(dst);
    const auto target = viewIfDirect(result, Access::Write);
    if (!target || !areAlike(*target, *source)) return nanobind::none();
    withoutGil(1, [&](const Machine& machine) { blurImage(machine, *recipe, {*source}, *target); });
    return result;
}

}  // namespace

void bindSmallImages(nanobind::module_& module) {
    const auto any = nanobind::arg().none();
    module.def("blurIfSmall", &blurIfSmall, any, any, any, any, any, any, any, any, nanobind::arg());
    module.attr("LEAST_THREADED_SAMPLES") = kLeastThreadedSamples;
}

}  // namespace extb::python
