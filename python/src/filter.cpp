#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>

#include "array.hpp"
#include "bindings.hpp"
#include "core/run/stream.hpp"
#include "machine.hpp"

namespace extb::python {
namespace {

using nanobind::handle;
using Pair = std::pair<Index, Index>;

Depths depthsOf(int number) {
    return {depthNumbered(number), depthNumbered(number)};
}

Pair pairOf(Extent size) {
    return {size.width, size.height};
}

void apply(const Filter& filter, handle src, handle dst, int threads) {
    const SourceView source{imageOf(src)};
    const ImageView target = imageLike(dst, source.image);
    withoutGil(threads, [&](const Machine& machine) { filter.apply(machine, source, target); });
}

auto describeFilter(const Filter& filter) {
    const Settings& settings = filter.settings();
    return std::tuple(settings.sigmaX(), settings.sigmaY(), pairOf(settings.step()), settings.degree(),
                      settings.borderType());
}

std::string planOf(const Filter& filter, Pair size, int depth, int channels) {
    return describePlan(filter, backendSelector.active(), {size.first, size.second}, channels,
                        depthNumbered(depth));
}

class TypedStream {
public:
    TypedStream(const Filter& filter, Pair wholeSize, int depth, int channels)
        : kind_{nullptr, 0, {}, std::max(channels, 1), depthsOf(depth).input},
          stream_(filter, backendSelector.active(), {wholeSize.first, wholeSize.second}, kind_.channels,
                  depthsOf(depth)) {}

    Index readyAfter(Pair piece) const { return stream_.readyAfter({piece.first, piece.second}).height; }
    Pair remainingRows() const { return {stream_.remainingInputRows(), stream_.remainingOutputRows()}; }

    /// `dstRows` is not looked at if no row becomes ready.
    void proceed(handle srcRows, handle dstRows) {
        const ImageView piece = imageLike(srcRows, ofSize(imageOf(srcRows).size), Access::Read);
        ImageView ready = ofSize(stream_.readyAfter(piece.size));
        if (!ready.size.empty()) ready = imageLike(dstRows, ready);
        withoutGil([&] { stream_.proceed(piece, ready); });
    }

private:
    ImageView ofSize(Extent size) const { return {nullptr, 0, size, kind_.channels, kind_.depth}; }

    ImageView kind_;
    BlurStream stream_;
};

}  // namespace

void bindFilter(nanobind::module_& module) {
    module.def("sigmaSettings", [](double sigmaX, double sigmaY, int degree, int borderType) {
        return Settings::fromSigma(sigmaX, sigmaY, degree, borderType);
    });
    module.def("stepSettings", [](Pair step, int degree, int borderType) {
        return Settings::fromStep({step.first, step.second}, degree, borderType);
    });
    module.def("kernelSizeSettings", [](Pair ksize, double sigmaX, double sigmaY, int borderType,
                                        double tolerance) {
        return Settings::fromKernelSize({ksize.first, ksize.second}, sigmaX, sigmaY, borderType, tolerance);
    });
    nanobind::class_<Filter>(module, "Filter")
        .def(nanobind::init<const Settings&>())
        .def("apply", &apply)
        .def("window", [](const Filter& filter, int depth) { return pairOf(filter.window(depthsOf(depth))); })
        .def("describePlan", &planOf)
        .def("describe", &describeFilter);
    nanobind::class_<TypedStream>(module, "Stream")
        .def(nanobind::init<const Filter&, Pair, int, int>())
        .def("readyAfter", &TypedStream::readyAfter)
        .def("remainingRows", &TypedStream::remainingRows)
        .def("proceed", &TypedStream::proceed);
}

}  // namespace extb::python
