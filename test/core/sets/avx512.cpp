#include "sets/operations.hpp"

#if defined(EXTB_X86)

#include "core/backends/avx512.hpp"
#include "sets/operations_of.hpp"

core_test::Operations core_test::avx512Operations() {
    return OperationsOf<extb::avx512::Set>::all();
}

#endif
