#pragma once

#include <nanobind/nanobind.h>

#include <thread>

#include "core/backends/selector.hpp"
#include "thread_pool.hpp"

namespace extb::python {

inline BackendSelector backendSelector;

/// Once the interpreter is ending, Python before 3.14 ends a daemon thread here by unwinding it, which would
/// abort the process. This thread waits for the end instead, as it would in 3.14.
inline void retakeGil(PyThreadState* state) {
    struct WaitIfUnwound {
        bool isUnwound = true;
        ~WaitIfUnwound() {
            while (isUnwound) std::this_thread::sleep_for(std::chrono::hours(1));
        }
    } guard;
    PyEval_RestoreThread(state);
    guard.isUnwound = false;
}

/// Calls `action` while other Python threads run.
template <class Action>
void withoutGil(const Action& action) {
    std::exception_ptr thrown;
    PyThreadState* state = PyEval_SaveThread();
    try {
        action();
    } catch (...) {
        thrown = std::current_exception();
    }
    retakeGil(state);
    if (thrown) std::rethrow_exception(thrown);
}

/// Calls `blur(machine)` in the same way.
template <class Blur>
void withoutGil(int threads, const Blur& blur) {
    const PoolExecutor executor(threads);
    // Its first call reads the environment, which a GIL guards.
    const Machine machine{backendSelector.active(), executor};
    withoutGil([&] { blur(machine); });
}

}  // namespace extb::python
