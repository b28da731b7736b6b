#include "sets/operations.hpp"

#if defined(EXTB_ARM64)

#include "core/backends/neon.hpp"
#include "sets/operations_of.hpp"

core_test::Operations core_test::neonOperations() {
    return OperationsOf<extb::neon::Set>::all();
}

#endif
