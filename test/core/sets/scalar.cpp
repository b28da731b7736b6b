#include "core/backends/scalar.hpp"

#include "sets/operations_of.hpp"

core_test::Operations core_test::scalarOperations() {
    return OperationsOf<extb::scalar::Set>::all();
}
