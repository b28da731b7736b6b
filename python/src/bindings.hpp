// The parts of the module. python/extbinomial/_core.pyi lists what each adds.
#pragma once

#include <nanobind/nanobind.h>

namespace extb::python {

void bindImageFunctions(nanobind::module_& module);
void bindSmallImages(nanobind::module_& module);
void bindNdimage(nanobind::module_& module);
void bindFilter(nanobind::module_& module);

}  // namespace extb::python
