#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "array.hpp"
#include "bindings.hpp"
#include "core/base/errors.hpp"
#include "machine.hpp"

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param): the macro's own
    using namespace extb::python;
    // nanobind itself turns std::bad_alloc into MemoryError.
    nanobind::register_exception_translator([](const std::exception_ptr& thrown, void* /*payload*/) {
        try {
            std::rethrow_exception(thrown);
        } catch (const extb::Error& error) {
            PyErr_SetString(
                error.fault() == extb::Fault::UnsupportedType ? PyExc_TypeError : PyExc_ValueError,
                error.what());
        }
    });
    // Objects that a daemon thread or a traceback still holds at exit are no leak of ours.
    nanobind::set_leak_warnings(false);

    importNumPy();
    module.def("isDirect", [](nanobind::handle image, bool isOutput) {
        return viewIfDirect(image, isOutput ? Access::Write : Access::Read).has_value();
    });
    nanobind::dict depths;
    extb::forEachDepth(
        [&](extb::Depth depth, auto /*zero*/, const char* name) { depths[name] = static_cast<int>(depth); });
    module.attr("DEPTHS") = depths;
    module.attr("version") = EXTBINOMIAL_VERSION;
    module.def("availableBackends", [] { return backendSelector.available(); });
    module.def("activeBackend", [] { return backendSelector.active().name; });
    module.def("selectBackend", [](const std::string& name) { backendSelector.select(name); });
    module.def("forgetThreadPool", &forgetThreadPool);
    bindImageFunctions(module);
    bindSmallImages(module);
    bindFilter(module);
    bindNdimage(module);
}
