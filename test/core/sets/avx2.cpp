#include "sets/operations.hpp"

#if defined(EXTB_X86)

#include "core/backends/avx2.hpp"
#include "sets/operations_of.hpp"

core_test::Operations core_test::avx2Operations() {
    return OperationsOf<extb::avx2::Set>::all();
}

#endif
