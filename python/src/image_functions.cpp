#include <nanobind/stl/optional.h>

#include "array.hpp"
#include "bindings.hpp"
#include "core/run/functions.hpp"
#include "core/run/settings.hpp"
#include "machine.hpp"

namespace extb::python {
namespace {

using nanobind::handle;

template <class Operation>
void applyTo(const Operation& operation, handle src, handle dst, int threads) {
    const SourceView source{imageOf(src)};
    const ImageView target = imageLike(dst, source.image);
    withoutGil(threads, [&](const Machine& machine) { operation.apply(machine, source, target); });
}

ImageView floatsLike(ImageView view, int channels) {
    view.depth = Depth::F32;
    view.channels = channels;
    return view;
}

/// The settings of a call of GaussianBlur, or none if it is a copy.
std::optional<Settings> gaussianSettings(Index width, Index height, std::optional<int> depth, Index ksizeX,
                                         Index ksizeY, double sigmaX, double sigmaY, int borderType, int hint,
                                         double tolerance, bool standsIn) {
    return Settings::ofCall({{ksizeX, ksizeY}, sigmaX, sigmaY, borderType, hint, tolerance, standsIn},
                            {{width, height}, depth ? std::optional(depthNumbered(*depth)) : std::nullopt});
}

void blur(const Settings& settings, handle src, handle dst, int threads) {
    applyTo(Filter(settings), src, dst, threads);
}

void differentiate(const Settings& settings, handle src, handle dst, int threads) {
    const SourceView source{imageOf(src)};
    const ImageView& image = source.image;
    const ImageView target =
        imageLike(dst, image.depth == Depth::F64 ? image : floatsLike(image, image.channels));
    withoutGil(threads, [&](const Machine& machine) { Filter(settings).apply(machine, source, target); });
}

/// `kernel` has one or two dimensions, and doubles in C order.
std::vector<double> tapsOf(const char* name, handle kernel) {
    const ArrayView view = arrayOf(kernel, Depth::F64);
    const Extent size{view.axes.back().count, view.axes.size() > 1 ? view.axes.front().count : 1};
    SeparableFilter::checkShape(name, size, 1);
    const auto* taps = reinterpret_cast<const double*>(view.data);
    return {taps, taps + size.width * size.height};
}

SeparableFilter separableFilter(int depth, int ddepth, handle kernelX, handle kernelY, Index anchorX,
                                Index anchorY, double delta, int borderType, double tolerance,
                                bool standsIn) {
    return {{tapsOf("kernelX", kernelX), tapsOf("kernelY", kernelY), anchorX, anchorY, delta, borderType,
             tolerance, standsIn},
            {depthNumbered(depth), depthNumbered(ddepth)}};
}

void filterSeparably(const SeparableFilter& filter, handle src, handle dst, int threads) {
    ImageView wanted = imageOf(src);
    wanted.depth = filter.request().depths.input;
    const SourceView source{imageLike(src, wanted, Access::Read)};
    wanted.depth = filter.request().depths.output;
    const ImageView target = imageLike(dst, wanted);
    withoutGil(threads, [&](const Machine& machine) { filter.apply(machine, source, target); });
}

void checkMask(handle mask, handle src) {
    MaskedBlur::checkMaskSize(imageOf(mask).size, imageOf(src).size);
}

void blurMasked(const MaskedBlur& blur, handle src, handle mask, handle dst, int threads) {
    const ImageView source = imageOf(src);
    const ImageView target = imageLike(dst, source);
    std::optional<ImageView> maskView;
    if (!mask.is_none()) {
        checkMask(mask, src);
        maskView = imageLike(mask, {nullptr, 0, source.size, 1, Depth::U8}, Access::Read);
    }
    withoutGil(threads, [&](const Machine& machine) { blur.apply(machine, source, maskView, target); });
}

void slopes(const EdgeFinder& finder, handle src, handle dx, handle dy, int threads) {
    const SourceView source{imageOf(src)};
    const ImageView wanted = floatsLike(source.image, source.image.channels);
    const ImageView targetX = imageLike(dx, wanted);
    const ImageView targetY = imageLike(dy, wanted);
    withoutGil(threads, [&](const Machine& machine) { finder.slopes(machine, source, targetX, targetY); });
}

void magnitude(const EdgeFinder& finder, handle src, handle dst, int threads) {
    const SourceView source{imageOf(src)};
    const ImageView target = imageLike(dst, floatsLike(source.image, 1));
    withoutGil(threads, [&](const Machine& machine) { finder.magnitude(machine, source, target); });
}

}  // namespace

void bindImageFunctions(nanobind::module_& module) {
    using nanobind::arg;
    nanobind::class_<Settings>(module, "Settings").def("apply", &blur).def("differentiate", &differentiate);
    module.def("derivativeSettings", &Settings::forDerivative);
    module.def("gaussianSettings", &gaussianSettings, arg(), arg(), arg().none(), arg(), arg(), arg(), arg(),
               arg(), arg(), arg(), arg());
    nanobind::class_<SeparableFilter>(module, "SeparableFilter").def("apply", &filterSeparably);
    module.def("separableFilter", &separableFilter);
    nanobind::class_<Sharpener>(module, "Sharpener")
        .def(nanobind::init<double, double, double, double, int, int, double>())
        .def("apply", &applyTo<Sharpener>);
    nanobind::class_<DirectionalBlur>(module, "DirectionalBlur")
        .def(nanobind::init<double, double, double, int>())
        .def("apply", &applyTo<DirectionalBlur>);
    nanobind::class_<MaskedBlur>(module, "MaskedBlur")
        .def(nanobind::init<double, bool, double>())
        .def_prop_ro("radius", &MaskedBlur::radius)
        .def("toleranceFor",
             [](const MaskedBlur& blur, int depth) { return blur.toleranceFor(depthNumbered(depth)); })
        .def_static("checkMask", &checkMask)
        .def("apply", &blurMasked, arg(), arg().none(), arg(), arg());
    nanobind::class_<EdgeFinder>(module, "EdgeFinder")
        .def(nanobind::init<double, int, int, double>())
        .def("slopes", &slopes)
        .def("magnitude", &magnitude);
}

}  // namespace extb::python
