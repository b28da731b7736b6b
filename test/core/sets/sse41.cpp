#include "sets/operations.hpp"

#if defined(EXTB_X86)

#include "core/backends/sse41.hpp"
#include "sets/operations_of.hpp"

core_test::Operations core_test::sse41Operations() {
    return OperationsOf<extb::sse41::Set>::all();
}

#endif
